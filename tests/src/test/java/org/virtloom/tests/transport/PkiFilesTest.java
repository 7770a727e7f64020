package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.login.Challenge;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabPki;
import org.virtloom.tests.lab.LabTest;

/** Revocation lists and encrypted keys, against a daemon that listens for TLS. */
@LabTest
@Tag("transport")
class PkiFilesTest {
    private static final String PASSPHRASE = "größe & $ecret";
    private static final int PORT = Commands.freePort();
    private static final String URI = "test+tls://127.0.0.1:" + PORT + "/default";

    private static LabHost host;
    private static LabPki pki;
    private static Path admin;

    @TempDir
    Path home;

    @BeforeAll
    static void start() {
        host = LabHost.start(prepared -> {
            pki = LabPki.create(prepared.folder().resolve("pki"));
            return pki.server(PORT, false);
        });
        admin = pki.client("admin", "openssl genpkey -algorithm RSA -out");
    }

    @AfterAll
    static void stop() {
        host.close();
    }

    @Test
    void aRevokedHostIsRefusedAsVirshRefusesIt() throws IOException {
        String uri = URI + "?pkipath=" + copyOfAdmin(home);
        Path list = home.resolve("cacrl.pem");
        String ofAnother = pki.revoking(admin.resolve("clientcert.pem"));
        Files.writeString(list, ofAnother);
        assertThat(new ScriptedUser().list(uri)).containsExactly("test");

        // The second of two lists, indented and joined to the first without a line end.
        Files.writeString(list, ofAnother + revokingTheHost().replace("\n", "\r\n  "));
        assertThat(failureOf(Drivers.connect(uri, false)))
                .hasMessageContaining("has been revoked, according to " + list)
                .matches(ConnectionException::needsUser);
        assertThat(new ScriptedUser().list(uri + "&no_verify=1")).containsExactly("test");

        Files.writeString(list, revokingTheHost());
        assertThat(Commands.run(new ProcessBuilder("virsh", "-c", uri, "list")).err())
                .contains("revoked");
    }

    @Test
    void aRevokedAuthorityTakesItsHostsWithIt() throws IOException {
        Files.writeString(home.resolve("cacrl.pem"), pki.revoking(admin.resolve("cacert.pem")));
        assertThat(failureOf(Drivers.connect(URI + "?pkipath=" + copyOfAdmin(home), false)))
                .hasMessageContaining("has been revoked");
    }

    @ParameterizedTest
    @ValueSource(strings = {".pki/libvirt", "etc/pki/CA"})
    void theListIsFoundInTheStandardPlaces(String place) throws IOException {
        copyOfAdmin(home.resolve(".pki/libvirt"));
        Path list = Files.createDirectories(home.resolve(place)).resolve("cacrl.pem");
        Files.writeString(list, revokingTheHost());
        assertThat(failureOf(Drivers.connect(URI, false, Drivers.environment(home, Map.of()))))
                .hasMessageContaining("according to " + list);
    }

    @Test
    void aListThatCannotBeReadIsNotPassedOver() throws IOException {
        String uri = URI + "?pkipath=" + copyOfAdmin(home);
        String whole = revokingTheHost();
        for (String broken : List.of("", whole.substring(0, whole.length() - 40), whole.replaceFirst("\nMI", "\n"))) {
            Files.writeString(home.resolve("cacrl.pem"), broken);
            assertThat(failureOf(Drivers.connect(uri, false))).hasMessageContaining("cacrl.pem cannot be used");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "openssl pkcs8 -topk8 -passout file:pass -in",
                "openssl pkcs8 -topk8 -scrypt -passout file:pass -in",
                "openssl pkcs8 -topk8 -v1 PBE-SHA1-3DES -passout file:pass -in",
                "openssl rsa -traditional -aes256 -passout file:pass -in",
                "certtool --to-p8 --password \"$(cat pass)\" --load-privkey"
            })
    void anEncryptedKeyIsAskedForUntilItOpensAndThenNoMore(String encrypt) throws IOException {
        String uri = URI + "?pkipath=" + copyOfAdmin(home);
        Files.writeString(home.resolve("pass"), PASSPHRASE);
        Commands.output(new ProcessBuilder("sh", "-c", encrypt + " \"$0\" > clientkey.pem", admin + "/clientkey.pem")
                .directory(home.toFile()));

        ScriptedUser user = new ScriptedUser("wrong", "", PASSPHRASE);
        assertThat(user.list(uri)).containsExactly("test");
        assertThat(user.list(uri)).containsExactly("test");
        assertThat(user.asked).extracting(Challenge::repeated).containsExactly(false, true, true);
        assertThat(user.asked.get(0).text().toString())
                .contains(home.resolve("clientkey.pem").toString());

        assertThat(failureOf(new ScriptedUser().connect(uri))).hasMessageContaining("cancelled");
        assertThat(failureOf(Drivers.connect(uri, false)))
                .hasMessageContaining("is encrypted")
                .matches(ConnectionException::needsUser);
    }

    private static String revokingTheHost() {
        return pki.revoking(pki.folder().resolve("server/servercert.pem"));
    }

    private static Path copyOfAdmin(Path folder) throws IOException {
        Files.createDirectories(folder);
        for (String file : List.of("cacert.pem", "clientcert.pem", "clientkey.pem")) {
            Files.copy(admin.resolve(file), folder.resolve(file));
        }
        return folder;
    }
}
