package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.Connector;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.login.Challenge;
import org.virtloom.connection.transport.DisplayDialers;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.Link;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Programs;
import org.virtloom.tests.window.App;

@LabTest
@Tag("transport")
class SshLoginTest {
    private static final String SECRET = "it's größe $HOME";

    @TempDir
    Path home;

    @Test
    void aNewHostKeyAndAPassphraseAreAskedOnce(LabHost host) throws IOException {
        try (LabSsh ssh = new LabSsh(host)) {
            ssh.forgetHost();
            ssh.setPassphrase(SECRET);
            assertThat(failureOf(new ScriptedUser().connect(uri(ssh)))).hasMessageContaining("cancelled");
            ScriptedUser user = new ScriptedUser("yes", "wrong", SECRET);
            for (String scheme : List.of("+ssh", "+libssh", "+libssh2")) {
                assertThat(user.list(uri(ssh).replace("+ssh", scheme))).containsExactly("test");
            }
            assertThat(user.asked)
                    .extracting(Challenge::kind, Challenge::repeated)
                    .containsExactly(
                            tuple(Challenge.Kind.YES_OR_NO, false),
                            tuple(Challenge.Kind.PASSWORD, false),
                            tuple(Challenge.Kind.PASSWORD, true));
            assertThat(user.asked.get(0).text().toString()).contains("SHA256:");

            ssh.trust("stranger");
            assertThat(failureOf(user.connect(uri(ssh))))
                    .hasMessageContaining("has changed")
                    .matches(ConnectionException::needsUser);
            assertThat(user.asked).hasSize(3);
        }
    }

    @Test
    @LabTest(needsRoot = true)
    void aPasswordServesATunnelTooAndReachesNoProcess(LabHost host) throws IOException, InputException {
        try (LabSsh ssh = new LabSsh(host, SECRET)) {
            String uri = uri(ssh) + "&sshauth=password";
            assertThat(failureOf(new ScriptedUser().connect(uri))).hasMessageContaining("cancelled");
            assertThat(ssh.refusals()).as("a cancelled login sends no password").isZero();
            ScriptedUser user = new ScriptedUser(SECRET);
            Environment environment = Drivers.environment(home, Map.of("XDG_RUNTIME_DIR", home.toString()));
            Endpoint endpoint = new Endpoint(
                    LibvirtUri.parse(uri), false, ClientConfig.load(environment), environment, user.credentials);
            try (Driver driver = new Connector().open(endpoint).join();
                    Link tunnel = DisplayDialers.of(
                                    endpoint,
                                    new DisplayRoute.Ssh(new DisplayRoute.Tcp(
                                            "127.0.0.1", LibvirtUri.parse(uri).port())))
                            .dial()) {
                assertThat(Drivers.domainNames(driver)).containsExactly("test");
                assertThat(tunnel.input().readNBytes(4)).asString().isEqualTo("SSH-");
                for (ProcessHandle child : children().toList()) {
                    for (String file : List.of("cmdline", "environ")) {
                        assertThat(Files.readString(Path.of("/proc/" + child.pid(), file)))
                                .doesNotContain(SECRET);
                    }
                }
                assertThat(home).as("what askpass leaves").isEmptyDirectory();
            }
            assertThat(user.asked).hasSize(1);
        }
    }

    @Test
    void theConfigsJumpHostAndTheUrisKnownHostsApply(LabHost host) throws IOException {
        try (LabSsh jump = new LabSsh(host);
                LabSsh ssh = new LabSsh(host)) {
            ssh.behind(jump);
            Path file = home.resolve("my 100% hosts");
            assertThat(new ScriptedUser()
                            .list(uri(ssh) + "&known_hosts_verify=auto&known_hosts="
                                    + file.toString().replace("%", "%25")))
                    .containsExactly("test");
            assertThat(jump.logins()).isEqualTo(1);
            assertThat(file).content().contains("ssh-ed25519");
            assertThat(failureOf(new ScriptedUser().connect(uri(ssh) + "&known_hosts=a%22%20-oProxyCommand=x")))
                    .hasMessageContaining("known_hosts cannot be");
        }
    }

    @Test
    void quittingEndsAnSshThatIsStillConnecting(LabHost host) throws IOException {
        try (LabSsh ssh = new LabSsh(host);
                ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Process program = Programs.virtloom(
                            home, "list", "-c", uri(ssh).replaceFirst(":\\d+/", ":" + silent.getLocalPort() + "/"))
                    .start();
            try (Socket connected = silent.accept()) {
                assertThat(program.descendants()).isNotEmpty();
                program.destroy();
                assertThat(connected.getInputStream().readAllBytes())
                        .as("all that ssh sent before it ended")
                        .asString()
                        .startsWith("SSH-");
            }
        }
    }

    @Test
    void anExternalProgramCarriesTheConnection(LabHost host) {
        assertThat(new ScriptedUser().list("test+ext:///default?command=nc&argv=-U&argv=" + host.socket()))
                .containsExactly("test");
        assertThat(failureOf(Drivers.connect("test+ext:///default?command=false", false)))
                .hasMessageContaining("ended with status 1");
        assertThat(failureOf(Drivers.connect("test+ext:///default", false))).hasMessageContaining("needs a program");
    }

    @Test
    void anAbsentUserDaemonIsStarted(LabHost host) throws IOException {
        // The lab's user runs it, since as root it would be the system's daemon.
        Path own = host.folder().resolve("own");
        Commands.output(host.asOwner(List.of("mkdir", "-p", own + "/run")));
        String asOwner =
                ShellWords.join(host.asOwner(List.of("/usr/sbin/libvirtd")).command());
        Files.writeString(own.resolve("libvirtd"), "#!/bin/sh\nexec " + asOwner + " \"$@\"\n")
                .toFile()
                .setExecutable(true);
        Map<String, String> variables = new HashMap<>(Map.of(
                "PATH",
                own + ":/usr/bin",
                "HOME",
                own.toString(),
                "XDG_RUNTIME_DIR",
                own + "/run",
                "LIBVIRT_AUTOSTART",
                "0"));
        assertThat(failureOf(Drivers.connect("test+unix:///default", false, Drivers.environment(own, variables))))
                .hasMessageContaining("No libvirt daemon");
        variables.remove("LIBVIRT_AUTOSTART");
        try (Driver driver = Drivers.connect("test+unix:///default", false, Drivers.environment(own, variables))
                .join()) {
            assertThat(Drivers.domainNames(driver)).containsExactly("test");
        } finally {
            ProcessHandle.of(Long.parseLong(Files.readString(own.resolve("run/libvirt/libvirtd.pid"))
                            .strip()))
                    .ifPresent(Commands::end);
        }
    }

    @Test
    void checkNamesTheStepThatFailsAndItsFix(LabHost host) throws IOException {
        try (LabSsh ssh = new LabSsh(host)) {
            App.writeConfig(home, "uri_aliases = [\"lab=" + uri(ssh) + "\"]");
            assertThat(Commands.output(Programs.virtloom(home, "check", "-c", "lab"))
                            .lines())
                    .hasSize(7)
                    .allMatch(line -> line.startsWith("ok"))
                    .last()
                    .asString()
                    .contains("Round trip", " ms");
            Map.of(
                            "absent",
                            "FAILED  Alias",
                            uri(ssh) + "&netcat=absent",
                            "Install libvirt's client package or netcat",
                            "qemu+unix:///system?socket=" + home + "/none",
                            "FAILED  Transport   No libvirt daemon",
                            host.tcpUri().replace("qemu", "nosuch"),
                            "FAILED  Open")
                    .forEach((target, words) -> {
                        Commands.Result result = Commands.run(Programs.virtloom(home, "check", "-c", target));
                        assertThat(result.out()).contains(words);
                        assertThat(result.status()).isEqualTo(1);
                    });
        }
    }

    private static Stream<ProcessHandle> children() {
        return ProcessHandle.current()
                .children()
                .filter(child -> child.info().command().orElse("").endsWith("/ssh"));
    }

    private static String uri(LabSsh ssh) {
        return ssh.netcatUri() + "&name=test:///default";
    }
}
