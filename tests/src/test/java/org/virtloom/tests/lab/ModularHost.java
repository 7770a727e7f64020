package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.file.Files;

/** A privileged virtqemud, whose secondary daemons run only when a test starts them. */
public record ModularHost(LabHost host) implements AutoCloseable {
    public static ModularHost start() {
        return new ModularHost(LabHost.startVirtqemud());
    }

    /** {@code daemon} is a name such as virtstoraged. */
    public void startDaemon(String daemon) {
        host.inNamespaces("/usr/local/sbin/" + daemon + " --daemon");
    }

    public void stopDaemon(String daemon) throws IOException {
        String pid = Files.readString(host.folder().resolve("var/run/" + daemon + ".pid"));
        Commands.end(ProcessHandle.of(Long.parseLong(pid.strip())).orElseThrow());
        Waits.await().until(() -> !sockets().contains("/" + daemon + "-sock"));
    }

    /** How many clients a daemon has. */
    public long clientsOf(String daemon) {
        return sockets()
                .lines()
                .filter(line -> line.endsWith("/" + daemon + "-sock") && line.contains(" 03 "))
                .count();
    }

    @Override
    public void close() {
        host.close();
    }

    // State 03 in this table is "connected".
    private String sockets() {
        return host.inNamespaces("cat /proc/net/unix");
    }
}
