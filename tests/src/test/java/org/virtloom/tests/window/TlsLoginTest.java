package org.virtloom.tests.window;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabPki;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.fleet.HostViewModel;

/** What the window asks and says when a host is reached over TLS. */
@LabTest
@Tag("transport")
class TlsLoginTest {
    @TempDir
    Path home;

    @Test
    void itAsksForTheKeysPassphraseAndLaterRefusesTheRevokedHost() throws IOException {
        int port = Commands.freePort();
        try (LabHost host = LabHost.start(
                prepared -> LabPki.create(prepared.folder().resolve("pki")).server(port, false))) {
            LabPki pki = new LabPki(host.folder().resolve("pki"));
            Path client = pki.client("admin");
            Path key = client.resolve("clientkey.pem");
            Files.writeString(
                    key,
                    Commands.output("openssl", "pkey", "-aes256", "-passout", "pass:sesame", "-in", key.toString()));
            try (App app = App.connectedTo(home, "test+tls://127.0.0.1:" + port + "/default?pkipath=" + client)) {
                app.awaitText("#login-text", key.toString());
                app.fill("#login-secret", "barley");
                app.click("#log-in");
                app.find("#login-wrong");
                app.fill("#login-secret", "sesame");
                app.click("#log-in");
                HostViewModel shown = JobSteps.machine(app, "test").host();

                Files.writeString(
                        client.resolve("cacrl.pem"), pki.revoking(pki.folder().resolve("server/servercert.pem")));
                app.robot.interact(() -> {
                    shown.disconnect();
                    shown.connect();
                });
                app.fill("#login-secret", "sesame");
                app.click("#log-in");
                app.awaitText(".root", "has been revoked");
            }
        }
    }
}
