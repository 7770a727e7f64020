package org.virtloom.connection.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;

@Tag("transport")
class EndpointTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            qemu:///system               | false | ''     | var/run/libvirt/libvirt-sock
            qemu:///system               | true  | ''     | var/run/libvirt/libvirt-sock-ro
            lxc:///system                | false | ''     | var/run/libvirt/virtlxcd-sock
            lxc:///system                | false | legacy | var/run/libvirt/libvirt-sock
            qemu:///system?mode=direct   | true  | legacy | var/run/libvirt/virtqemud-sock-ro
            qemu:///session              | true  | ''     | .cache/libvirt/libvirt-sock
            """)
    void theSocketFollowsPathModeAndWhatExists(String uri, boolean readOnly, String mode, String socket)
            throws Exception {
        Files.createFile(
                Files.createDirectories(root.resolve("var/run/libvirt")).resolve("virtlxcd-sock"));
        assertThat(LocalSockets.choose(endpoint(uri, readOnly, "remote_mode = '" + mode + "'")))
                .isEqualTo(root.resolve(socket));
    }

    @Test
    void sshGetsItsOptionsBeforeTheHost() throws InputException {
        Endpoint endpoint = endpoint(
                "qemu+ssh://me@[2001:db8::1]:2222/system?keyfile=-k&no_verify=1", true, "remote_proxy = 'native'");
        assertThat(SshCommand.toDaemon(endpoint))
                .containsExactly(
                        "ssh",
                        "-p",
                        "2222",
                        "-l",
                        "me",
                        "-i",
                        "-k",
                        "-T",
                        "-e",
                        "none",
                        "-o",
                        "BatchMode=yes",
                        "-o",
                        "StrictHostKeyChecking=accept-new",
                        "--",
                        "2001:db8::1",
                        "sh -c 'exec virt-ssh-helper -r -- qemu:///system'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-oX", "a%20b", "$(id)", "a;b"})
    void aUserNameCannotCarryOptionsOrShellCode(String user) {
        assertThatThrownBy(() -> SshCommand.toDaemon(endpoint("qemu+ssh://" + user + "@h.invalid/system", false, "")))
                .hasMessageContaining("SSH user name");
    }

    @Test
    void aMissingDaemonIsNamedAsSuch() {
        assertThatThrownBy(() -> endpoint("qemu:///system", false, "").dialer().dial())
                .hasMessageContaining("No libvirt daemon is running here");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            qemu:///system             | false | libvirt-sock                   | libvirtd.socket
            qemu:///system             | false | virtqemud-sock                 | virtqemud.socket
            qemu:///system             | true  | virtqemud-sock-ro              | virtqemud-ro.socket
            qemu:///system             | false | libvirt-sock virtstoraged-sock | virtqemud.socket
            qemu:///system?mode=legacy | false | libvirt-sock virtqemud-sock    | virtproxyd.socket
            """)
    void aDeadSocketNamesItsOwnUnit(String uri, boolean readOnly, String sockets, String unit) throws Exception {
        for (String socket : sockets.split(" ")) {
            Files.createFile(
                    Files.createDirectories(root.resolve("var/run/libvirt")).resolve(socket));
        }
        assertThatThrownBy(() -> endpoint(uri, readOnly, "").dialer().dial())
                .hasMessageContaining("systemctl restart " + unit);
    }

    private Endpoint endpoint(String uri, boolean readOnly, String config) throws InputException {
        Environment environment = new Environment(OperatingSystem.UNIX, false, root, root, Map.of());
        return new Endpoint(
                LibvirtUri.parse(uri),
                readOnly,
                ClientConfig.parse(root, config.getBytes(UTF_8)),
                environment,
                Credentials.unattended());
    }
}
