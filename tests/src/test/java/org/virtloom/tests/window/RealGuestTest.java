package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.performance.ChartCard;

/** The window against a real daemon, verified with virsh and inside the guest. */
@LabTest
@Tag("lifecycle")
class RealGuestTest {
    @TempDir
    Path home;

    @Test
    @Tag("performance")
    void connectByAliasStartLoadChartAndShutDown(LabHost host) throws IOException {
        App.writeConfig(home, "uri_aliases = [\"lab=" + host.uri() + "\"]");
        try (LabGuest guest = LabGuest.define(host, "größe 日本");
                App app = App.start(home)) {
            app.doubleClick("lab");
            app.select(guest.name());
            assertThat(guest.state()).startsWith("shut off");
            app.click("#start");
            awaitState(app, guest, "Running", "running (booted)");
            guest.awaitShell();

            app.click("#tab-performance");
            eventually(() -> assertThat(latest(app, "cpu", 0)).isLessThan(40));
            eventually(() -> assertThat(latest(app, "disk_bytes", 1)).isZero());
            guest.shell(
                    "(while true; do dd if=/dev/urandom of=/dev/vda bs=64k count=32 oflag=direct 2>/dev/null; done &)");
            eventually(() -> assertThat(latest(app, "cpu", 0)).isFinite().isGreaterThan(50));
            eventually(() -> assertThat(latest(app, "disk_bytes", 1)).isFinite().isGreaterThan(100e3));
            eventually(() ->
                    assertThat(latest(app, "disk_operations", 1)).isFinite().isGreaterThan(2));
            assertThat(latest(app, "memory", 2)).isEqualTo(192 << 20);
            app.awaitText("#chart-network", "The host does not report this");
            app.click("#memory-reports");
            app.awaitText("#chart-memory", "Used by the guest");

            app.click("#pause");
            awaitState(app, guest, "Paused by a user", "paused (user)");
            app.click("#resume");
            awaitState(app, guest, "Running", "running (unpaused)");
            app.menu("machine", "save");
            awaitState(app, guest, "Saved", "shut off (saved)");
            app.click("#start");
            awaitState(app, guest, "Running", "running (restored)");
            for (String restart : List.of("reboot", "reset")) {
                guest.shell("touch /tmp/before");
                app.menu("machine", restart);
                if (restart.equals("reset")) {
                    app.click("#confirm");
                }
                guest.awaitShell("test ! -e /tmp/before");
            }
            app.click("#shut-down");
            awaitState(app, guest, "Shut off", "shut off (shutdown)");
        }
    }

    @Test
    void awkwardNamesWorkAndTheirCopiedCommandsRun(LabHost host) {
        try (App app = App.connectedTo(home, host.tcpUri())) {
            for (String name : DomainSamples.AWKWARD_NAMES) {
                try (LabGuest guest = LabGuest.define(host, name)) {
                    app.select(name);
                    app.awaitText("#detail-name", name);
                    app.click("#start");
                    awaitState(app, guest, "Running", "running (booted)");
                    app.menu("machine", "force-off");
                    app.click("#confirm");
                    awaitState(app, guest, "Shut off by force", "shut off (destroyed)");
                    app.click("#autostart");
                    eventually(() -> assertThat(guest.virsh("dominfo")).containsPattern("Autostart: +enable"));

                    guest.virsh("autostart", "--disable");
                    app.click("#toggle-jobs");
                    app.click("#copy-virsh");
                    app.click("#toggle-jobs");
                    Commands.output(host.asOwner(List.of("sh", "-c", app.clipboard())));
                    assertThat(guest.virsh("dominfo")).containsPattern("Autostart: +enable");
                }
            }
        }
    }

    @Test
    void aFailedStartOpensTheDrawerWithItsCause(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "diskless");
                App app = App.connectedTo(home, host.uri())) {
            Files.delete(guest.disk());
            app.select("diskless");
            app.click("#start");
            app.awaitText("#jobs", "Start diskless", "Cannot access storage file");
            app.click("#jobs .details");
            app.awaitText(".pop-content", "libvirt error 38");
        }
    }

    @Test
    void virshsChangesAppearAndASavedStateCanBeDiscarded(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "watched");
                App app = App.connectedTo(home, host.uri())) {
            app.select("watched");
            guest.virsh("start");
            guest.virsh("desc", "--title", "Shown instead");
            app.awaitText("#machines", "Shown instead watched Running");
            guest.virsh("managedsave");
            app.awaitText("#machines", "Saved");
            app.menu("machine", "discard-saved-state");
            app.click("#confirm");
            eventually(() -> assertThat(guest.virsh("dominfo")).containsPattern("Managed save: +no"));
            app.awaitText("#machines", "Shut off");
        }
    }

    private static void awaitState(App app, LabGuest guest, String shown, String virshs) {
        eventually(() -> assertThat(guest.state()).isEqualTo(virshs));
        eventually(() -> assertThat(app.rows("#machines")).anyMatch(row -> row.startsWith(guest.name() + " " + shown)));
    }

    private static double latest(App app, String chart, int series) {
        ChartCard card = app.find("#chart-" + chart);
        return App.onFx(() -> {
            XYDataset drawn = card.dataset();
            return drawn.getSeriesCount() <= series || drawn.getItemCount(series) == 0
                    ? Double.NaN
                    : drawn.getYValue(series, drawn.getItemCount(series) - 1);
        });
    }
}
