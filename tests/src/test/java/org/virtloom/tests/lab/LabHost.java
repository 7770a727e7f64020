package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlParser;

/** A real libvirt daemon with everything it touches inside one temporary folder. */
public final class LabHost implements AutoCloseable {
    // The namespaces hide the machine's own libvirt folders, network and KVM from a privileged daemon. For root, only a
    // read-only file makes KVM look unusable. With a device node, libvirt would probe QEMU at every call.
    private static final String IN_NAMESPACES = """
            set -e
            mount --bind "$HOME/var/run" /run
            for folder in lib cache log; do mount --bind "$HOME/var/$folder" "/var/$folder"; done
            mount -t overlay lab -o "lowerdir=$HOME/etc:/etc" /etc
            mount --bind "$HOME/config/libvirt" /etc/libvirt
            mount -t sysfs lab /sys
            if [ -e /dev/kvm ]; then mount --bind -o ro "$HOME/kernel" /dev/kvm; fi
            ip link set lo up
            exec "$0"
            """;
    private static final String PRIVILEGED_QEMU = """
            user = "root"
            group = "root"
            security_driver = "none"
            namespaces = []
            remember_owner = 0
            swtpm_user = "root"
            swtpm_group = "root"
            cgroup_controllers = []
            """;

    private static final int TIMED_OUT = 124;

    private final LabSystem system;
    private final boolean privileged;
    private final boolean modular;
    private final Path folder;
    private final int port = Commands.freePort();
    private final Thread cleanUp = new Thread(this::stop);
    private Process daemon;

    private enum Kind {
        PER_USER,
        PRIVILEGED,
        MODULAR
    }

    private LabHost(LabSystem system, Kind kind) throws IOException {
        this.system = system;
        privileged = kind != Kind.PER_USER;
        modular = kind == Kind.MODULAR;
        // Keep it short, because a socket path is limited to 108 bytes.
        folder = Files.createTempDirectory(Path.of("/tmp"), "vl");
    }

    /** An ordinary user's daemon, on a UNIX socket and loopback TCP. */
    public static LabHost start() {
        return start(LabSystem.DEFAULT);
    }

    public static LabHost start(LabSystem system) {
        return start(system, Kind.PER_USER, host -> "");
    }

    /** Writes the files that a daemon needs, and returns settings that go before the usual ones. */
    public interface Preparation {
        String apply(LabHost host) throws IOException;
    }

    public static LabHost start(Preparation prepare) {
        return start(LabSystem.DEFAULT, Kind.PER_USER, prepare);
    }

    /** A system daemon, which can have virtual networks. It is reached only through its sockets. */
    public static LabHost startPrivileged() {
        return start(LabSystem.DEFAULT, Kind.PRIVILEGED, host -> "");
    }

    static LabHost startVirtqemud() {
        return start(LabSystem.MODULAR.orElseThrow(), Kind.MODULAR, host -> "");
    }

    private static LabHost start(LabSystem system, Kind kind, Preparation prepare) {
        try {
            LabHost host = new LabHost(system, kind);
            Runtime.getRuntime().addShutdownHook(host.cleanUp);
            host.configure();
            host.write(
                    "config/libvirt/libvirtd.conf",
                    prepare.apply(host) + Files.readString(host.folder.resolve("config/libvirt/libvirtd.conf")));
            host.startDaemon();
            return host;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public LabSystem system() {
        return system;
    }

    /** Whether the daemon is this version of libvirt or a later one. */
    public boolean isAtLeast(int major, int minor) {
        String[] version =
                Commands.output(asOwner(List.of("virsh", "--version"))).split("\\.");
        return Integer.parseInt(version[0]) * 1000 + Integer.parseInt(version[1]) >= major * 1000 + minor;
    }

    public Path folder() {
        return folder;
    }

    public int port() {
        return port;
    }

    public Path socket() {
        return folder.resolve(privileged ? "var/run/libvirt" : "run/libvirt")
                .resolve(modular ? "virtqemud-sock" : "libvirt-sock");
    }

    public String uri() {
        return "qemu+unix:///" + (privileged ? "system" : "session") + "?socket=" + socket();
    }

    public String tcpUri() {
        return "qemu+tcp://127.0.0.1:" + port + "/session";
    }

    /** libvirt's own test driver inside this daemon, on {@code /default} or a host file. */
    public String testDriverUri(String path) {
        return "test+tcp://127.0.0.1:" + port + path;
    }

    /** The output of a virsh command that must succeed. Tests use it as an independent check. */
    public String virsh(String... arguments) {
        return Commands.output(asOwner(Stream.concat(Stream.of("virsh", "-q", "-c", uri()), Stream.of(arguments))
                .toList()));
    }

    /** A command that runs in the daemon's system and as its user, with this host's folders as its own. */
    public ProcessBuilder asOwner(List<String> command) {
        List<String> words = new ArrayList<>();
        if (Lab.ROOT && !privileged) {
            words.addAll(List.of("setpriv", "--reuid", "nobody", "--regid", "nogroup", "--clear-groups"));
        }
        words.add("env");
        words.addAll(command);
        ProcessBuilder builder = new ProcessBuilder(system.inside(words)).directory(folder.toFile());
        builder.environment().clear();
        builder.environment()
                .putAll(Map.of(
                        "PATH",
                        "/usr/sbin:/usr/bin:/sbin:/bin",
                        "LC_ALL",
                        "C.UTF-8",
                        "LIBVIRT_AUTOSTART",
                        "0",
                        "SASL_CONF_PATH",
                        folder.resolve("config").toString(),
                        "KRB5_CONFIG",
                        folder.resolve("krb5.conf").toString(),
                        "HOME",
                        folder.toString(),
                        "XDG_RUNTIME_DIR",
                        folder.resolve("run").toString(),
                        "XDG_CONFIG_HOME",
                        folder.resolve("config").toString()));
        return builder;
    }

    /** Writes a file that the daemon can read. */
    public Path write(String name, String content) {
        try {
            return Files.setPosixFilePermissions(
                    Files.writeString(folder.resolve(name), content), PosixFilePermissions.fromString("rw-r--r--"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the daemon's qemu-img, which must succeed. */
    public String qemuImg(String... arguments) {
        return Commands.output(asOwner(
                Stream.concat(Stream.of("qemu-img"), Stream.of(arguments)).toList()));
    }

    public void define(String domainXml) {
        virsh("define", write(UUID.randomUUID() + ".xml", domainXml).toString());
    }

    /** Removes a domain whatever its state, so that the next test finds the host as it was. */
    public void discard(UUID domain) {
        String commands =
                "destroy %1$s; undefine %1$s --managed-save --snapshots-metadata --checkpoints-metadata --nvram"
                        .formatted(domain);
        Commands.run(asOwner(List.of("virsh", "-q", "-c", uri(), commands)));
    }

    /** Runs a script in a privileged daemon's mount and network namespaces. */
    public String inNamespaces(String script) {
        return Commands.output(
                "nsenter", "--target", Long.toString(daemon.pid()), "--mount", "--net", "sh", "-c", script);
    }

    /** Stops a guest's QEMU, so that it does not respond, until the result is closed. */
    public Hang hang(String guest) throws IOException {
        String process = Files.readString(folder.resolve("run/libvirt/qemu/run/" + guest + ".pid"))
                .strip();
        Commands.output("sh", "-c", "kill -STOP " + process);
        return () -> Commands.run(new ProcessBuilder("sh", "-c", "kill -CONT " + process));
    }

    /** Ends a guest's QEMU as a crash would. */
    public void crash(String guest) {
        Commands.output(
                "sh",
                "-c",
                "kill -KILL $(cat \"$0\")",
                folder.resolve("run/libvirt/qemu/run/" + guest + ".pid").toString());
        Waits.await().until(() -> virsh("domstate", guest).equals("shut off"));
    }

    /** Removes the pool that a backup has made of a folder, if there is one. */
    public void forgetPool(Path target) {
        virsh("pool-list", "--all", "--name")
                .lines()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .filter(name -> Pool.of(XmlParser.parseTrusted(virsh("pool-dumpxml", name)))
                        .path()
                        .equals(target.toString()))
                .forEach(name -> virsh("pool-destroy " + name + "; pool-undefine " + name));
    }

    /** A stopped QEMU, which continues when this is closed. */
    public interface Hang extends AutoCloseable {
        @Override
        void close();
    }

    public boolean isDaemonAlive() {
        return daemon.isAlive();
    }

    /** Ends the daemon as a crash would; its guests keep running. */
    public void killDaemon() {
        daemon.destroyForcibly().onExit().join();
    }

    public void startDaemon() throws IOException {
        // libvirt 9.0 now and then waits for ever on the QEMU that it starts to learn its capabilities.
        if (!startAndAsk()) {
            killDaemon();
            assertThat(startAndAsk())
                    .as("the lab's daemon answers at the second start")
                    .isTrue();
        }
    }

    /** False if the daemon accepts the first call but never answers it. */
    private boolean startAndAsk() throws IOException {
        List<String> command = privileged
                ? List.of(
                        "unshare",
                        "--net",
                        "--mount",
                        "--uts",
                        "sh",
                        "-c",
                        IN_NAMESPACES,
                        modular ? "/usr/local/sbin/virtqemud" : "libvirtd")
                : List.of("libvirtd", "--listen");
        Path log = folder.resolve("daemon.log");
        daemon = asOwner(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        Callable<Integer> ask = () -> {
            if (!daemon.isAlive()) {
                throw new IllegalStateException("The lab's daemon ended: " + Files.readString(log));
            }
            return Commands.run(asOwner(List.of("timeout", "45", "virsh", "-c", uri(), "version")))
                    .status();
        };
        return Waits.await().atMost(Duration.ofMinutes(2)).until(ask, status -> status == 0 || status == TIMED_OUT)
                == 0;
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
        stop();
    }

    private void configure() throws IOException {
        for (String name : List.of(
                "config/libvirt",
                "run",
                "etc/libvirt",
                "var/run",
                "var/lib/misc",
                "var/lib/libvirt/dnsmasq",
                "var/cache",
                "var/log/libvirt")) {
            Files.createDirectories(folder.resolve(name));
        }
        write("config/libvirt/libvirtd.conf", """
                host_uuid = "%s"
                listen_addr = "127.0.0.1"
                listen_tls = 0
                listen_tcp = 1
                tcp_port = "%d"
                auth_tcp = "none"
                auth_unix_rw = "none"
                auth_unix_ro = "none"
                """.formatted(UUID.randomUUID(), port));
        write(
                "config/libvirt/qemu.conf",
                "stdio_handler = \"file\"\nmax_core = 0\n" + portRanges() + (privileged ? PRIVILEGED_QEMU : ""));
        if (privileged) {
            // Debian's libvirt looks its QEMU account up before it reads qemu.conf, and only the system daemon's
            // package adds it.
            write(
                    "etc/passwd",
                    Files.readString(system.root().resolve("etc/passwd"))
                            + "libvirt-qemu:x:64055:64055::/:/bin/false\n");
            write("etc/group", Files.readString(system.root().resolve("etc/group")) + "libvirt-qemu:x:64055:\n");
        }
        Files.copy(Lab.GUEST_IMAGE.resolve("kernel"), folder.resolve("kernel"));
        Files.copy(Lab.GUEST_IMAGE.resolve("initrd"), folder.resolve("initrd"));
        if (Lab.ROOT && !privileged) {
            Commands.output("chown", "-R", "nobody:nogroup", folder.toString());
        }
    }

    // Daemons that share a loopback would otherwise race for the same first port.
    private String portRanges() {
        int first = 61_000 + port % 280 * 16;
        int firstDisplay = 20_000 + port % 280 * 32;
        return "migration_port_min = %d\nmigration_port_max = %d\n".formatted(first, first + 15)
                + "remote_display_port_min = %d\nremote_display_port_max = %d\n"
                        .formatted(firstDisplay, firstDisplay + 31);
    }

    private void stop() {
        if (daemon != null && !daemon.isAlive()) {
            String log = Commands.run(new ProcessBuilder(
                            "tail", folder.resolve("daemon.log").toString()))
                    .out();
            System.err.println("The lab's daemon had ended with status " + daemon.exitValue() + ":\n" + log);
        }
        if (daemon != null) {
            Commands.end(daemon.toHandle());
            daemon.onExit().join();
        }
        // Guests and dnsmasq detach from the daemon, and are found through their pid files.
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".pid")).toList()) {
                String pid = Files.readString(file).strip();
                if (pid.matches("\\d+")) {
                    ProcessHandle.of(Long.parseLong(pid)).filter(this::isOurs).ifPresent(Commands::end);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Commands.run(new ProcessBuilder("rm", "-rf", folder.toString()));
    }

    // A pid file can outlive its process, whose number is then given to another.
    private boolean isOurs(ProcessHandle process) {
        try {
            Path about = Path.of("/proc/" + process.pid());
            String said = Files.readString(about.resolve("cmdline"), StandardCharsets.ISO_8859_1)
                    + Files.readString(about.resolve("mountinfo"));
            return said.contains(folder.getFileName().toString());
        } catch (IOException e) {
            return false;
        }
    }
}
