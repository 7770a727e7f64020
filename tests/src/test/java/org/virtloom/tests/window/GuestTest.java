package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import javafx.scene.Node;
import javafx.scene.control.Label;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainSetUserPassword;
import org.virtloom.connection.calls.GuestPassword;
import org.virtloom.tests.lab.LabGuest;

/** The guest's card and the Machine menu's submenus, on the built-in driver. */
@Tag("guest")
@Tag("slow")
class GuestTest {
    @TempDir
    Path home;

    @Test
    void theCardShowsWhatTheAgentTellsAndFreezesAndThaws() throws IOException {
        try (App app = start()) {
            app.select("db");
            GuestSteps.showCard(app);
            app.awaitText("#guest", "Simulated Linux", "db.example.org", "admin", "seconds behind", "of 20 GiB used");
            app.click("#sync-clock");
            app.awaitText("#guest", "In sync");
            app.click("#trim");
            assertThat(GuestSteps.awaitJob(app, "unused blocks")).endsWith("domfstrim db");
            app.click("#freeze");
            app.awaitText("#guest", "are frozen");
            assertThat(List.of("#trim", "#freeze", "#sync-clock", "#set-password"))
                    .noneMatch(app::isEnabled);
            app.click("#thaw");
            GuestSteps.awaitJob(app, "1 file system was thawed");
            app.awaitText("#guest", "Simulated Linux");

            app.click("#pause");
            app.awaitText("#guest", "only while the machine is running");
            app.select("bare");
            app.awaitText("#guest", "no channel");
            GuestSteps.open(app, "guest");
            app.awaitText("#menu-thaw", "no guest agent");
            app.awaitText("#menu-suspend-to-memory", "no guest agent");
            assertThat(app.shows("#menu-wake")).isFalse();
        }
    }

    @Test
    void theAgentIsNotAskedFromAnotherTab() throws IOException {
        try (App app = start()) {
            app.select("web");
            GuestSteps.showCard(app);
            app.awaitText("#guest", "web.example.org");
            Node card = app.find("#guest");
            app.click("#tab-performance");
            app.find("#chart-cpu");
            app.select("db");
            // Had the agent been asked, it would have answered before this job.
            GuestSteps.choose(app, "guest", "trim");
            GuestSteps.awaitJob(app, "unused blocks");
            assertThat(App.onFx(() -> card.lookupAll(".label").stream()
                            .map(label -> ((Label) label).getText())
                            .toList()))
                    .contains("Guest")
                    .doesNotContain("Asking the guest agent…", "db.example.org", "web.example.org");
            app.click("#tab-overview");
            app.awaitText("#guest", "db.example.org");
        }
    }

    @Test
    void aPasswordIsCheckedAndNeverShown() throws IOException {
        try (App app = start()) {
            app.select("web");
            GuestSteps.choose(app, "guest", "set-password");
            GuestSteps.fillPassword(app, "nobody", "hunter2");
            app.fill("#field-password-again", "hunter3");
            app.awaitText(".dialog-pane", "differ");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-password-again", "hunter2");
            app.click("#submit");
            app.awaitText("#form-problem", "account exists");
            app.fill("#field-user", "root");
            app.submit();
            assertThat(GuestSteps.awaitJob(app, "was set"))
                    .endsWith("set-user-password web --user root --password \"${NEW_PASSWORD:?}\"");
        }
        assertThat(new DomainSetUserPassword(
                                new DomainRef("a", new UUID(0, 0), 1), "root", new GuestPassword("hunter2"))
                        .toString())
                .doesNotContain("hunter2");
    }

    @Test
    void aMachineIsSavedAndRestoredWhileAnotherIsSelected() throws IOException {
        try (App app = start()) {
            app.select("web");
            app.awaitOutline();
            GuestSteps.choose(app, "state-file", "save-to-file");
            assertThat(app.text("#field-path")).matches("/images/web-\\d{8}-\\d{6}\\.save");
            app.fill("#field-path", "web.save");
            app.awaitText(".dialog-pane", "Enter an absolute path");
            app.fill("#field-path", "/images//db.qcow2");
            app.awaitText(".dialog-pane", "The machine db uses this file");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-path", "/images/db-base.qcow2");
            app.click("#submit");
            app.awaitText("#form-problem", "The machine db uses this file");
            app.fill("#field-path", "/saves/a b");
            app.submit();
            assertThat(GuestSteps.awaitJob(app, "Saved to")).endsWith("save web --file '/saves/a b'");
            app.awaitText("#machines", "web S");

            app.select("bare");
            GuestSteps.choose(app, "state-file", "restore-from-file");
            app.fill("#field-path", "/saves/other");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#field-unchanged");
            app.click("#submit");
            app.awaitText("#form-problem", "no saved state");
            app.fill("#field-path", "/saves/a b");
            app.submit();
            GuestSteps.awaitJob(app, "Restored web from /saves/a b");
            app.awaitText("#machines", "web Running");
        }
    }

    @Test
    void sleepWakeDumpAndNmi() throws IOException {
        try (App app = start()) {
            app.select("web");
            GuestSteps.choose(app, "guest", "suspend-to-memory");
            app.awaitText("#machines", "web Asleep");
            app.runMenuItem("wake");
            app.awaitText("#machines", "web Running");
            GuestSteps.choose(app, "diagnostics", "dump-core");
            app.choose("#field-format", "Compressed");
            app.submit();
            assertThat(GuestSteps.awaitJob(app, "Dumped")).endsWith(".core --memory-only --format kdump-zlib");
            GuestSteps.choose(app, "diagnostics", "inject-nmi");
            app.click("#confirm");
            assertThat(GuestSteps.awaitJob(app, "interrupt")).endsWith("inject-nmi web");
            GuestSteps.choose(app, "guest", "suspend-to-disk");
            app.awaitText("#machines", "web Shut off");
        }
    }

    private App start() throws IOException {
        String disk =
                "<disk type='file'><source file='/images/%s.qcow2'/><backingStore><source file='/images/%1$s-base.qcow2'/></backingStore><target dev='vda'/></disk>";
        String domain =
                "<domain type='test'><name>%s</name><memory>65536</memory><os><type>hvm</type></os><devices>%s</devices></domain>";
        Path file = Files.writeString(
                home.resolve("host.xml"),
                "<node>" + domain.formatted("bare", "")
                        + domain.formatted("web", disk.formatted("web") + LabGuest.AGENT_CHANNEL)
                        + domain.formatted("db", disk.formatted("db") + LabGuest.AGENT_CHANNEL) + "</node>");
        return App.connectedTo(home, "test://" + file);
    }
}
