package org.virtloom.tests.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** A real Linux guest with one disk, and a shell that the tests reach without going through the product. */
public final class LabGuest implements AutoCloseable {
    /** The device that makes the guest start its agent. */
    public static final String AGENT_CHANNEL =
            "<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>";

    private static final Pattern ANSWER = Pattern.compile("(?s)<<(\\d+)\\R(.*)>>\\1 (\\d+)\\R");
    private static final AtomicInteger COMMANDS = new AtomicInteger();

    private final LabHost host;
    private final UUID uuid = UUID.randomUUID();
    private final String name;

    private LabGuest(LabHost host, String name) {
        this.host = host;
        this.name = name;
    }

    public static LabGuest define(LabHost host, String name) {
        return define(host, name, "<interface type='user'><model type='virtio'/></interface>");
    }

    public static LabGuest define(LabHost host, String name, String moreDevices) {
        LabGuest guest = new LabGuest(host, name);
        host.qemuImg("create", "-f", "qcow2", guest.disk().toString(), "256M");
        host.define("""
                <domain type='qemu'>
                  <name>%s</name>
                  <uuid>%s</uuid>
                  <memory unit='MiB'>192</memory>
                  <vcpu current='1'>2</vcpu>
                  <os>
                    <type arch='x86_64' machine='pc'>hvm</type>
                    <kernel>%3$s/kernel</kernel>
                    <initrd>%3$s/initrd</initrd>
                    <cmdline>console=ttyS0 quiet no_timer_check</cmdline>
                  </os>
                  <features><acpi/></features>
                  <devices>
                    <disk type='file' device='disk'>
                      <driver name='qemu' type='qcow2'/><source file='%4$s'/><target dev='vda' bus='virtio'/>
                    </disk>
                    <serial type='pty'/>
                    <serial type='unix'><source mode='bind' path='%5$s'/></serial>
                    <video><model type='vga'/></video>
                    %6$s
                  </devices>
                </domain>
                """.formatted(
                DomainSamples.escape(name), guest.uuid, host.folder(), guest.disk(), guest.shellSocket(), moreDevices));
        return guest;
    }

    /**
     * Gives the guest a kernel with graphics drivers, and cards of these models. Terminal 1 is on the first, and so on.
     */
    public LabGuest withCards(String... models) throws IOException {
        for (String file : List.of("kernel", "initrd")) {
            Path copy = host.folder().resolve("screen-" + file);
            if (!Files.exists(copy)) {
                Files.copy(Lab.GUEST_IMAGE.resolveSibling("screen-guest").resolve(file), copy);
            }
        }
        host.define(virsh("dumpxml", "--security-info")
                .replaceAll("/(kernel|initrd)</", "/screen-$1</")
                .replace("quiet", "quiet vt.global_cursor_default=0 fbcon=map:012")
                .replaceAll("(?i)(<(?:memory|currentMemory) [^>]*>)\\d+", "$1327680")
                .replaceFirst(
                        "(?s)<video>.*</video>",
                        Stream.of(models)
                                .map("<video><model type='%s'/></video>"::formatted)
                                .collect(Collectors.joining())));
        return this;
    }

    public UUID uuid() {
        return uuid;
    }

    public String name() {
        return name;
    }

    public Path disk() {
        return host.folder().resolve(uuid + ".qcow2");
    }

    /** virsh's words, such as {@code paused (user)}. */
    public String state() {
        return virsh("domstate", "--reason");
    }

    /** A virsh command on this guest. */
    public String virsh(String command, String... options) {
        return host.virsh(Stream.concat(Stream.of(command, uuid.toString()), Stream.of(options))
                .toArray(String[]::new));
    }

    public LabGuest boot() {
        virsh("start");
        try {
            awaitShellOrStartAgain();
        } catch (RuntimeException neverBooted) {
            // Close it here: the caller has no guest to close yet, and the next test must not find this one.
            close();
            throw neverBooted;
        }
        return this;
    }

    // Rarely, an emulated guest never reaches its shell. No code of Virtloom has touched it by then.
    private void awaitShellOrStartAgain() {
        try {
            awaitShell();
        } catch (ConditionTimeoutException silent) {
            System.err.println("The lab's guest " + uuid + " did not boot, and is started once more.");
            virsh("destroy");
            virsh("start");
            awaitShell();
        }
    }

    public void awaitShell() {
        awaitShell("true");
    }

    /** Waits until a silent command succeeds, also across a reboot. */
    public void awaitShell(String condition) {
        Waits.await()
                .ignoreExceptions()
                .until(() -> run(condition, Duration.ofSeconds(1)).isEmpty());
    }

    /** The output of a command that must succeed in the guest. */
    public String shell(String command) {
        try {
            return run(command, Duration.ofSeconds(60));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        host.discard(uuid);
    }

    private String run(String command, Duration limit) throws IOException {
        int number = COMMANDS.incrementAndGet();
        try (SocketChannel serial = SocketChannel.open(UnixDomainSocketAddress.of(shellSocket()))) {
            // The markers are escaped, so that the command's echo is not taken for the answer. They have no quotes:
            // a booting guest loses the first bytes, and its shell would then wait for a closing quote for ever.
            serial.write(UTF_8.encode("\necho \\<\\<%1$d; %2$s; echo \\>\\>%1$d $?\n".formatted(number, command)));
            serial.configureBlocking(false);
            ByteBuffer heard = ByteBuffer.allocate(1 << 20);
            MatchResult answer = Waits.await()
                    .atMost(limit)
                    .until(
                            () -> {
                                serial.read(heard);
                                return ANSWER.matcher(new String(heard.array(), 0, heard.position(), UTF_8))
                                        .results()
                                        .filter(found -> found.group(1).equals("" + number))
                                        .findFirst();
                            },
                            Optional::isPresent)
                    .orElseThrow();
            assertThat(answer.group(3))
                    .as("status of %s: %s", command, answer.group(2))
                    .isEqualTo("0");
            return answer.group(2).replace("\r", "").strip();
        }
    }

    private Path shellSocket() {
        return host.folder().resolve(uuid + ".tty");
    }
}
