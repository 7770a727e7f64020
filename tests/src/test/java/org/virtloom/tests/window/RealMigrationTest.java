package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.RoamingGuest;
import org.virtloom.tests.lab.Waits;

/** The lab guest moves between two real daemons, through the wizard. */
@LabTest
@Tag("migration")
class RealMigrationTest {
    private static LabHost west;

    @TempDir
    Path home;

    @BeforeAll
    static void startDestination() {
        west = LabHost.start();
    }

    @AfterAll
    static void stopDestination() {
        west.close();
    }

    @Test
    void goesThereAndBackByEveryMethod(LabHost east) throws IOException {
        try (RoamingGuest guest = new RoamingGuest("roamer", east, west).count();
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            MigrationSteps wizard = new MigrationSteps(app);
            guest.atHome().virsh("autostart");

            wizard.toChecks("roamer", "west");
            CheckSteps.awaitAmongAll(
                    app,
                    "east and west are different hosts",
                    "west has the emulator",
                    "west can provide the machine's CPU",
                    "vda is shared",
                    "libvirt on east refuses");
            assertThat(app.text("#checks")).doesNotContain("Unknown");
            wizard.options()
                    .pick("#more-options")
                    .tick("unsafe", "auto-converge", "compress")
                    .fill("downtime", "500")
                    .fill("bandwidth", "1")
                    .start();
            app.awaitText("#migration-progress", "% of", "Pass 1", "Remaining", "Sent");
            // An old QEMU needs the long downtime; see RoamingGuest.
            String downtime = east.isAtLeast(10, 0) ? "700" : "20000";
            wizard.fill("running-downtime", downtime).pick("#set-downtime");
            Waits.eventually(() ->
                    assertThat(guest.atHome().virsh("migrate-getmaxdowntime")).isEqualTo(downtime));
            wizard.fill("running-bandwidth", "").pick("#set-bandwidth");
            app.awaitText("#migration-progress", "is now on west", "Remaining 0 B");
            assertThat(wizard.outcome()).contains("roamer is now on west", "It took", "The guest was paused for");
            guest.assertRunsOnlyOn(west);
            assertThat(guest.stateOn(east)).isEqualTo("absent");
            assertThat(west.virsh("list", "--persistent", "--autostart", "--name"))
                    .isEqualTo("roamer");
            app.awaitText(".detail-heading", "roamer", "west");

            assertThat(wizard.toOptions("roamer", "east")
                            .tick("unsafe")
                            .pick("Peer-to-peer")
                            .fill("connections", "2")
                            .start()
                            .outcome())
                    .contains("is now on east");
            guest.assertRunsOnlyOn(east);

            assertThat(wizard.toOptions("roamer", "west")
                            .tick("unsafe")
                            .pick("Tunnelled")
                            .pick("Paused")
                            .fill("new-name", "r&d <1>")
                            .start()
                            .outcome())
                    .contains("is now on west");
            guest.assertRunsOnlyOn(west);
            assertThat(west.virsh("dumpxml", "--inactive", guest.atHome().uuid().toString()))
                    .contains("<name>r&amp;d &lt;1&gt;</name>");

            west.virsh("suspend", guest.atHome().uuid().toString());
            assertThat(wizard.toOptions("r&d <1>", "east")
                            .tick("unsafe")
                            .start()
                            .outcome())
                    .contains("is now on east");
            assertThat(guest.stateOn(east)).isEqualTo("paused (user)");
            guest.atHome().virsh("resume");
            guest.assertRunsOnlyOn(east);
        }
    }

    @Test
    void aBusyGuestMovesInSeveralPassesAtTheDefaultDowntime(LabHost east) throws IOException {
        try (RoamingGuest guest = new RoamingGuest("busy", east, west).count();
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            // It rewrites more memory than the limit lets through within the downtime, and stops if any is wrong.
            guest.atHome()
                    .shell("dd if=/dev/urandom of=/tmp/a bs=1M count=12 2>/dev/null;"
                            + " ((while cp /tmp/a /tmp/b && cmp /tmp/a /tmp/b; do :; done; poweroff -f) &)");
            MigrationSteps wizard = new MigrationSteps(app);
            boolean stable = east.isAtLeast(10, 0);
            if (stable) {
                assertThat(guest.atHome().virsh("migrate-getmaxdowntime")).isEqualTo("300");
            }
            wizard.toOptions("busy", "west")
                    .tick("unsafe")
                    .fill("bandwidth", "16")
                    .start();
            // On a busy machine the guest dirties less, and may have arrived before the limit is lifted.
            Waits.eventually(() ->
                    assertThat(app.text("#migration-progress")).containsPattern("Pass ([3-9]|\\d\\d)|is now on west"));
            Commands.run(east.asOwner(List.of("virsh", "-c", east.uri(), "migrate-setspeed", "busy", "10000")));
            assertThat(wizard.outcome()).contains("busy is now on west");
            if (stable) {
                assertThat(west.virsh("domjobinfo", "busy", "--completed"))
                        .containsPattern("Iteration: +([3-9]|\\d\\d)");
            }
            guest.assertRunsOnlyOn(west);
        }
    }

    @Test
    void copiesItsStorageAndCleansUpAfterACancel(LabHost east) throws IOException {
        Path copy = west.folder().resolve("it's a copy.qcow2");
        Path top = east.folder().resolve("top-again.qcow2");
        try (RoamingGuest guest = new RoamingGuest("carrier", east, west).count();
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            MigrationSteps wizard = new MigrationSteps(app);
            wizard.toOptions("carrier", "west")
                    .tick("copy-vda")
                    .fill("place-vda", guest.atHome().disk().toString())
                    .next();
            app.awaitText("#checks", "exists on west");
            assertThat(app.isEnabled("#migrate-now")).isFalse();

            wizard.pick("#wizard-back")
                    .fill("place-vda", copy.toString())
                    .fill("bandwidth", "1")
                    .start();
            app.awaitText("#migration-status", "% of");
            assertThat(copy).exists();
            app.click("#migration-progress #cancel-migration");
            assertThat(wizard.outcome()).contains("carrier stayed on east", "Cancelled");
            guest.assertRunsOnlyOn(east);
            assertThat(copy).doesNotExist();

            assertThat(wizard.toOptions("carrier", "west")
                            .tick("copy-vda")
                            .fill("place-vda", copy.toString())
                            .start()
                            .outcome())
                    .contains("carrier is now on west");
            Files.delete(guest.atHome().disk());
            guest.assertRunsOnlyOn(west);
            assertThat(List.of(west.virsh("domblklist", "carrier"), west.virsh("domblklist", "carrier", "--inactive")))
                    .allMatch(disks -> disks.contains(copy.toString()));

            west.virsh("snapshot-create-as", "carrier", "top", "--disk-only", "--no-metadata");
            assertThat(wizard.toOptions("carrier", "east")
                            .tick("copy-vda", "incremental")
                            .fill("place-vda", top.toString())
                            .start()
                            .outcome())
                    .contains("is now on east");
            guest.assertRunsOnlyOn(east);
            east.virsh("destroy", "carrier");
            assertThat(Commands.output("qemu-img", "info", top.toString())).contains("backing file: " + copy);
            assertThat(Commands.output("qemu-img", "check", top.toString())).contains("No errors");
        }
    }

    @Test
    void movesADefinitionOffline(LabHost east) throws IOException {
        try (LabGuest guest = LabGuest.define(east, "sleeper");
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            assertThat(new MigrationSteps(app)
                            .toOptions("sleeper", "west")
                            .fill("new-name", "dozer")
                            .start()
                            .outcome())
                    .contains("sleeper is now on west");
            assertThat(west.virsh("domname", guest.uuid().toString())).isEqualTo("dozer");
            assertThat(east.virsh("list", "--all", "--name")).doesNotContain("sleeper");
            west.virsh("start", "dozer");
            guest.awaitShell();
            west.discard(guest.uuid());
        }
    }

    @Test
    void theShownCommandDoesTheSameWithVirsh(LabHost east) throws IOException {
        try (LabGuest guest = LabGuest.define(east, "by virsh");
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            guest.virsh("start");
            new MigrationSteps(app)
                    .toOptions("by virsh", "west")
                    .tick("unsafe")
                    .fill("downtime", "900")
                    .fill("bandwidth", "500")
                    .next();
            app.click("#copy-command");
            Commands.output(east.asOwner(List.of("sh", "-c", app.clipboard())));
            assertThat(west.virsh("list", "--persistent", "--name")).isEqualTo("by virsh");
            west.discard(guest.uuid());
        }
    }

    @Test
    void theDaemonsOwnAnswersBlock(LabHost east) throws IOException {
        try (LabGuest guest = LabGuest.define(east, "stuck");
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), east.uri())) {
            guest.virsh("snapshot-create-as", "monday");
            new MigrationSteps(app).toChecks("stuck", "west");
            app.awaitText("#checks", "east and west are the same host", "with its own snapshots or checkpoints");
            assertThat(app.isEnabled("#migrate-now")).isFalse();
        }
    }
}
