package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabKerberos;
import org.virtloom.tests.lab.LabPki;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Programs;
import org.virtloom.tests.lab.Waits;

@LabTest
@Tag("transport")
class TlsAndSaslTest {
    private static final String PASSWORD = "größe & $ecret";
    private static final int PORT = Commands.freePort();
    private static LabHost host;
    private static LabPki pki;
    private static Path admin;
    private static LabKerberos kerberos;

    @TempDir
    Path home;

    @BeforeAll
    static void start() {
        host = LabHost.start(prepared -> {
            pki = LabPki.create(prepared.folder().resolve("pki"));
            kerberos = new LabKerberos(prepared);
            addAccount(prepared);
            return pki.server(PORT, false) + "auth_tcp = \"sasl\"\n";
        });
        admin = pki.client("admin");
    }

    @AfterAll
    static void stop() {
        kerberos.close();
        host.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "certtool --generate-privkey --bits 2048 --outfile",
                "certtool --generate-privkey --key-type ed25519 --outfile",
                "openssl genpkey -algorithm RSA -out",
                "openssl genrsa -traditional -out",
                "openssl ecparam -genkey -name prime256v1 -out"
            })
    void keysAreReadAsTheirToolsWriteThem(String makeKey) {
        assertThat(new ScriptedUser().list(uri(pki.client("admin-key", makeKey))))
                .containsExactly("test");
    }

    @Test
    void everyOneOfManyCallsInFlightIsAnswered() {
        try (Driver driver = Drivers.open(uri(admin))) {
            List<CompletableFuture<Long>> calls = Stream.generate(() -> driver.call(new GetLibVersion()))
                    .limit(2000)
                    .toList();
            Waits.await().until(() -> calls.stream().allMatch(CompletableFuture::isDone));
            assertThat(calls).allMatch(call -> call.join() > 0);
        }
    }

    @Test
    void certificatesAreFoundInTheStandardPlaces() throws IOException {
        Map<String, String> system = Map.of(
                "cacert.pem",
                "etc/pki/CA",
                "clientcert.pem",
                "etc/pki/libvirt",
                "clientkey.pem",
                "etc/pki/libvirt/private");
        for (String file : system.keySet()) {
            String savedOnWindows =
                    "\ufeff" + Files.readString(admin.resolve(file)).replace("\n", "\r\n");
            Files.writeString(
                    Files.createDirectories(home.resolve("own/.pki/libvirt")).resolve(file), savedOnWindows);
            Files.copy(
                    admin.resolve(file),
                    Files.createDirectories(home.resolve("system").resolve(system.get(file)))
                            .resolve(file));
        }
        for (String place : List.of("own", "system")) {
            try (Driver driver = Drivers.connect(
                            "test://127.0.0.1:" + PORT + "/default",
                            false,
                            Drivers.environment(home.resolve(place), Map.of()))
                    .join()) {
                assertThat(Drivers.domainNames(driver)).containsExactly("test");
            }
        }
    }

    @Test
    void eachTlsFailureHasItsOwnMessage() throws IOException {
        Path foreign = LabPki.create(home.resolve("foreign")).client("admin");
        assertFails(uri(foreign), "is not signed by the CA in " + foreign);
        assertFails(uri(foreign) + "&no_verify=1", "refused your client certificate");
        assertFails(uri(admin).replace("127.0.0.1", "localhost"), "is for lab.invalid");
        assertThat(new ScriptedUser().list(uri(admin).replace("127.0.0.1", "localhost") + "&no_verify=1"))
                .containsExactly("test");
        assertFails(uri(pki.client("visitor")), "refused your client certificate");
        assertFails(uri(pki.client("admin-expired")), "Your client certificate");
        assertFails(uri(home), "There is no CA certificate");
        Files.copy(admin.resolve("cacert.pem"), home.resolve("cacert.pem"));
        assertFails(uri(home), "wants a client certificate");
        Files.copy(admin.resolve("clientcert.pem"), home.resolve("clientcert.pem"));
        Files.copy(foreign.resolve("clientkey.pem"), home.resolve("clientkey.pem"));
        assertFails(uri(home), "does not belong to the client certificate");
        assertFails(uri(admin).replace(":" + PORT, ":" + host.port()), "does not speak TLS");
    }

    @Test
    void scramRunsOverTlsAndAnExpiredHostIsRefused() {
        int port = Commands.freePort();
        LabPki old = new LabPki(host.folder().resolve("old"));
        try (LabHost expired = LabHost.start(prepared -> {
            addAccount(prepared);
            return LabPki.create(old.folder()).server(port, true) + "auth_tls = \"sasl\"\n";
        })) {
            String uri = uri(old.client("admin")).replace(":" + PORT, ":" + port);
            assertFails(uri, "The certificate of 127.0.0.1 is valid only from 2001");
            String scram = uri + "&no_verify=1&auth=sasl.scram-sha-256";
            ScriptedUser user = new ScriptedUser("wrong", PASSWORD);
            assertThat(failureOf(user.connect(scram)))
                    .hasMessageContaining("refused the login")
                    .matches(ConnectionException::needsUser);
            assertThat(user.list(scram)).containsExactly("test");
            assertThat(user.list(uri + "&no_verify=1")).containsExactly("test");
            assertThat(user.asked).hasSize(2);
            assertThat(expired.folder().resolve("daemon.log")).content().doesNotContain(PASSWORD);
        }
    }

    @Test
    void digestEncryptsPlainTcp() {
        String uri = host.testDriverUri(
                host.write("many.xml", DomainSamples.fleet(500)).toString());
        assertThat(failureOf(new ScriptedUser("wrong").connect(uri))).hasMessageContaining("refused the login");
        assertThat(failureOf(new ScriptedUser().connect(uri))).hasMessageContaining("cancelled");
        try (Driver driver = new ScriptedUser(PASSWORD).connect(uri).join()) {
            assertThat(Drivers.domainNames(driver)).hasSize(500);
            String description = "x".repeat(300_000);
            DomainRef defined = driver.call(new DomainDefine(
                            "<domain type='test'><name>long</name><description>" + description
                                    + "</description><memory>1024</memory><os><type>hvm</type></os></domain>",
                            0))
                    .join();
            assertThat(driver.call(new DomainGetXml(defined, 0)).join()).contains(description);
        }
    }

    @Test
    void anAccountInAuthConfNeedsNoQuestion() throws IOException {
        String uri = host.testDriverUri("/default");
        assertThat(failureOf(Drivers.connect(uri, false))).hasMessageContaining("auth.conf");
        Path file = Files.writeString(
                home.resolve("auth.conf"),
                "# mine\r\n[credentials-lab]\r\nauthname=ada\r\npassword=" + PASSWORD
                        + "\r\n[auth-libvirt-127.0.0.1]\r\ncredentials=lab\r\n");
        assertThat(new ScriptedUser().list(uri + "?authfile=" + file)).containsExactly("test");
    }

    @Test
    void kerberosUsesTheUsersTicket() {
        ProcessBuilder list =
                Programs.virtloom(home, "list", "-c", host.testDriverUri("/default") + "?auth=sasl.gssapi");
        list.environment().putAll(kerberos.variables());
        assertThat(Commands.run(list).err()).contains("Get a ticket with kinit");
        kerberos.getTicket();
        assertThat(Commands.output(list)).startsWith("test\t");
    }

    private static void addAccount(LabHost daemon) {
        daemon.write(
                "config/libvirt.conf",
                "mech_list: gssapi scram-sha-256 digest-md5\nsasldb_path: %1$s/users.db\nkeytab: %1$s/keytab\n"
                        .formatted(daemon.folder()));
        Commands.output(daemon.asOwner(
                List.of("sh", "-c", "printf %s \"$0\" | saslpasswd2 -p -a libvirt -f users.db ada", PASSWORD)));
    }

    private static String uri(Path pkiPath) {
        return "test+tls://127.0.0.1:" + PORT + "/default?pkipath=" + pkiPath;
    }

    private static void assertFails(String uri, String words) {
        assertThat(failureOf(Drivers.connect(uri, false)))
                .isInstanceOf(ConnectionException.class)
                .hasMessageContaining(words);
    }
}
