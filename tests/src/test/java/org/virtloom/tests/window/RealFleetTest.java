package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.Tags;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@LabTest
@Tag("fleet")
class RealFleetTest {
    @TempDir
    Path home;

    @Test
    void tagsAndBulkActionsReachARealDaemon(LabHost host) {
        Map<String, UUID> domains =
                Map.of("one", UUID.randomUUID(), "two", UUID.randomUUID(), "three", UUID.randomUUID());
        domains.forEach((name, uuid) -> host.define(DomainSamples.diskless(name, uuid)
                .replace("<vcpu>", "<metadata><x:owner xmlns:x='urn:other'>ada</x:owner></metadata><vcpu>")));
        try (App app = App.connectedTo(home, host.uri())) {
            eventually(() -> assertThat(app.machines()).hasSize(3));
            FleetTest.selectAll(app, "one");
            for (String action : List.of("#start", "#bulk-enable-autostart", "#tag")) {
                app.click(action);
                if (action.equals("#tag")) {
                    app.fill("#field-add-tags", "prod, größe & <x>");
                }
                app.click("#bulk-start");
                app.awaitText("#bulk-standing", "3 done, 0 failed");
                app.click("#cancel");
            }
            assertThat(host.virsh("list", "--name", "--autostart").lines()).hasSize(3);
            for (String scope : List.of("--live", "--config")) {
                assertThat(host.virsh("metadata", "two", "urn:virtloom:tags:1", scope))
                        .contains("<tag>prod</tag>", "&amp; &lt;x&gt;");
                assertThat(host.virsh("metadata", "two", "urn:other", scope)).contains("ada");
            }

            app.select("one");
            app.menu("machine", "tag");
            host.virsh(
                    "metadata",
                    "one",
                    "urn:virtloom:tags:1",
                    "--live",
                    "--config",
                    "--key",
                    "theirs",
                    "--set",
                    "<tags><tag>prod</tag><tag>colleague</tag></tags>");
            app.fill("#field-tags", "mine");
            app.submit("The tags are set");
            assertThat(host.virsh("metadata", "one", "urn:virtloom:tags:1"))
                    .contains("colleague", "mine")
                    .doesNotContain("prod");
            app.fill("#search", "tag:colleague");
            eventually(() -> assertThat(app.machines()).containsExactly("one"));

            Domain domain = App.onFx(() ->
                    app.services().fleet().hosts().get(0).machines().get(0).domain());
            Commands.output(host.asOwner(List.of(
                    "sh",
                    "-c",
                    Tags.command(
                            App.onFx(() ->
                                    app.services().fleet().hosts().get(0).uri().orElseThrow()),
                            domain,
                            List.of("it's by hand")))));
            app.fill("#search", "tag:\"it's by\"");
            eventually(() -> assertThat(app.machines()).containsExactly(domain.name()));
            app.click("#page-activity");
            app.awaitText("#activity", "tags changed");
            app.fill("#activity-search", "two start");
            eventually(() -> assertThat(app.rows("#activity")).hasSize(2));
            app.awaitText("#activity", "Start two", "Turn on autostart for two");
        } finally {
            domains.values().forEach(host::discard);
        }
    }

    @Test
    void machinesStartAndShutDownInOrderAndAreForcedOnlyWhenChosen() {
        try (LabHost host = LabHost.start();
                LabGuest obeys = LabGuest.define(host, "obeys", LabGuest.AGENT_CHANNEL);
                DiskGuest ignores = new DiskGuest(host, "ignores", "", LabGuest.AGENT_CHANNEL);
                App app = App.connectedTo(home, host.uri())) {
            eventually(() -> assertThat(app.machines()).hasSize(2));
            FleetTest.selectAll(app, "ignores");
            app.click("#start-in-order");
            app.fill("#field-agent-limit", "1");
            press(app, "#order-run");
            app.awaitText(
                    "#order-rows", "ignores is running, but its guest agent did not answer within 1 s", "Not reached");
            assertThat(obeys.state()).startsWith("shut off");

            app.robot.interact(app.<Node>find("#order-rows")::requestFocus).push(KeyCode.ALT, KeyCode.DOWN);
            eventually(() -> assertThat(app.text("#order-rows")).containsSubsequence("obeys", "ignores"));
            app.fill("#field-agent-limit", "600");
            press(app, "#order-run");
            obeys.awaitShell();
            app.awaitText("#order-rows", "Running, and its guest agent answers.", "Waiting for its guest agent");
            press(app, "#order-stop");
            press(app, "#order-stop-waiting");
            app.awaitText("#order-status", "1 of 2 done.");
            press(app, "#cancel");

            app.click("#shut-down-in-order");
            eventually(() -> assertThat(app.text("#order-rows")).containsSubsequence("ignores", "obeys"));
            app.fill("#field-limit", "1");
            press(app, "#order-run");
            app.awaitText("#order-rows", "ignores did not shut down within 1 s", "Not reached");
            assertThat(List.of(ignores.virsh("domstate").strip(), obeys.state()))
                    .allMatch(state -> state.startsWith("running"));

            press(app, "#order-reverse");
            app.fill("#field-limit", "600");
            press(app, "#field-force");
            press(app, "#order-run-forcing");
            app.awaitText("#order-rows", "Shut down.", "Force off in");
            assertThat(obeys.state()).isEqualTo("shut off (shutdown)");
            press(app, "#order-stop");
            press(app, "#order-stop-waiting");
            app.awaitText("#order-status", "1 of 2 done.");
            assertThat(ignores.virsh("domstate")).startsWith("running");

            app.fill("#field-limit", "1");
            press(app, "#order-run-forcing");
            app.awaitText("#order-rows", "Forced off, since it did not shut down within 1 s.");
            assertThat(ignores.virsh("domstate", "--reason")).startsWith("shut off (destroyed)");
        }
    }

    // The dialog's buttons move as its rows report.
    private static void press(App app, String query) {
        eventually(() ->
                assertThat(app.shows(query) && app.isEnabled(query)).as(query).isTrue());
        app.robot.interact(app.<ButtonBase>find(query)::fire);
    }
}
