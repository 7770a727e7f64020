package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A real spice-vdagent for the lab guest. The guest has no desktop, so the agent and its X server run here, and the
 * guest copies between SPICE's port and a socket that leads to them.
 */
public final class LabAgent implements AutoCloseable {
    private final Path folder;
    private final Path socket;
    private final List<Process> programs = new ArrayList<>();
    private String display = "";

    public LabAgent(LabHost host, Path folder) throws IOException {
        this.folder = folder;
        socket = host.folder().resolve(UUID.randomUUID() + ".agent");
        Files.createDirectories(downloads());
    }

    public String devices() {
        return "<channel type='spicevmc'><target type='virtio' name='com.redhat.spice.0'/></channel>"
                + "<channel type='unix'><source mode='bind' path='%s'/><target type='virtio' name='lab'/></channel>"
                        .formatted(socket);
    }

    public Path downloads() {
        return folder.resolve("Downloads");
    }

    public void start(LabGuest guest) throws IOException {
        Process screen = new ProcessBuilder(
                        "Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1920x1200x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        programs.add(screen);
        display = ":" + screen.inputReader(StandardCharsets.UTF_8).readLine();
        Path daemon = folder.resolve("vdagentd");
        spawn(
                "spice-vdagentd",
                "-x",
                "-X",
                "-f",
                "-u",
                Files.createFile(folder.resolve("uinput")).toString(),
                "-s",
                socket.toString(),
                "-S",
                daemon.toString());
        Waits.await().until(() -> Files.exists(daemon));
        spawn(
                "spice-vdagent",
                "-x",
                "-o",
                "0",
                "-f",
                downloads().toString(),
                "-s",
                socket.toString(),
                "-S",
                daemon.toString());
        // A read gives nothing while the other end of a port is closed.
        guest.shell(
                "copy() { while :; do cat; usleep 50000; done; }; exec 3<>$(echo /dev/vport*p1) 4<>$(echo /dev/vport*p2); { copy <&3 >&4 & copy <&4 >&3 & }");
    }

    /** Copies as a program in the guest would. */
    public void copy(String type, byte[] content) throws IOException {
        spawn(
                "xclip",
                "-quiet",
                "-selection",
                "clipboard",
                "-t",
                type,
                Files.write(Files.createTempFile(folder, "copied", ""), content).toString());
    }

    /** Empty while the clipboard has nothing of that type. */
    public byte[] paste(String type) throws IOException {
        Path pasted = folder.resolve("pasted");
        Commands.run(inSession("timeout", "10", "xclip", "-o", "-selection", "clipboard", "-t", type)
                .redirectOutput(pasted.toFile()));
        return Files.readAllBytes(pasted);
    }

    /** Such as "1024 x 768". */
    public String resolution() {
        return Commands.output(inSession("xrandr")).replaceFirst("(?s).*?current ([^,]*),.*", "$1");
    }

    @Override
    public void close() {
        programs.forEach(program -> Commands.end(program.toHandle()));
    }

    private void spawn(String... command) throws IOException {
        programs.add(inSession(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("agent.log").toFile()))
                .start());
    }

    private ProcessBuilder inSession(String... command) {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of("env"), Stream.of(command)).toList());
        builder.environment().clear();
        builder.environment()
                .putAll(Map.of(
                        "PATH",
                        "/usr/sbin:/usr/bin:/bin",
                        "LC_ALL",
                        "C.UTF-8",
                        "HOME",
                        folder.toString(),
                        "DISPLAY",
                        display,
                        "NO_AT_BRIDGE",
                        "1",
                        "DBUS_SESSION_BUS_ADDRESS",
                        "disabled:"));
        return builder;
    }
}
