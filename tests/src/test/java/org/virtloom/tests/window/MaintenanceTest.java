package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.RoamingGuest;
import org.virtloom.tests.lab.Waits;

/** A real host is emptied and filled again through the window. */
@LabTest
@Tag("migration")
class MaintenanceTest {
    private static final String UEFI = "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader>"
            + "<nvram template='/usr/share/OVMF/OVMF_VARS_4M.fd'/>";

    @TempDir
    Path home;

    @Test
    void everyKindOfMachineLeavesAndComesBackWithItsData() throws IOException {
        try (LabHost east = LabHost.start();
                LabHost west = LabHost.start();
                RoamingGuest running = new RoamingGuest("running", east, west).count();
                DiskGuest resting = new DiskGuest(east, "resting");
                DiskGuest sealed = new DiskGuest(east, "sealed", UEFI, LabTpm.device(""));
                App app = MigrationSteps.onTwoHosts(home, east.tcpUri(), west.tcpUri())) {
            resting.write(0, 1);
            resting.virsh("snapshot-create-as", "first", "--disk-only");
            resting.write(0, 2);
            resting.virsh("snapshot-create-as", "second", "--disk-only");
            resting.write(0, 3);
            sealed.virsh("start", "--paused");
            sealed.write(0, 9);
            sealed.virsh("destroy");
            byte[] tpm = Files.readAllBytes(tpmOf(east, sealed));
            new MigrationSteps(app).connect("west");
            app.select("sealed");

            app.menu("host", "evacuate");
            // Both daemons see this computer's files, which would otherwise look like shared storage.
            app.click("#copy-all");
            app.awaitText("#batch-standing", "3 of 3 machines will move");
            app.awaitText("#batch-loads", "west gets 3 machines", "Its memory in use");
            app.click("#migrate-all");
            app.awaitText("#batch-standing", "3 of 3 moved", "east is empty");
            app.click("#cancel");

            running.assertRunsOnlyOn(west);
            assertThat(tpmOf(west, sealed)).hasBinaryContent(tpm);
            assertThat(west.virsh("dumpxml", "sealed")).contains(west.folder() + "/config/libvirt/qemu/nvram/");
            assertThat(firstBlock(west, sealed, "sealed")).isEqualTo(9);
            assertThat(firstBlock(west, resting, "resting")).isEqualTo(3);
            // libvirt reverts to external snapshots since 9.9.
            boolean reverts = west.isAtLeast(9, 9);
            if (reverts) {
                west.virsh("snapshot-revert", "resting", "first");
                assertThat(firstBlock(west, resting, "resting")).isEqualTo(1);
            }
            assertThat(west.virsh("snapshot-dumpxml", "resting", "second")).doesNotContain("file='" + resting.disk());

            app.click("east");
            app.awaitText("#hosts", "maintenance");
            app.find("east is in maintenance");
            app.find("Its 3 machines are on other hosts.");
            app.click("#leave-maintenance");
            app.click("#copy-all");
            app.awaitText("#batch-standing", "3 of 3 machines will move");
            app.click("#migrate-all");
            app.awaitText("#batch-standing", "3 of 3 moved", "east has left maintenance");
            app.click("#delete-old-copies");
            app.click("#confirm");
            Waits.eventually(
                    () -> assertThat(app.rows("#migration-plan")).allMatch(row -> row.contains("Deleted on west")));

            running.assertRunsOnlyOn(east);
            assertThat(west.virsh("list", "--all", "--name")).isEmpty();
            assertThat(sealed.folder().toFile().list()).containsExactly("base.qcow2");
            assertThat(tpmOf(west, sealed)).doesNotExist();
            assertThat(firstBlock(east, sealed, "sealed")).isEqualTo(9);
            if (reverts) {
                DiskGuest.awaitNextSecond();
                resting.virsh("snapshot-revert", "second");
            }
            assertThat(firstBlock(east, resting, "resting")).isEqualTo(reverts ? 2 : 3);
        }
    }

    private static Path tpmOf(LabHost host, DiskGuest guest) {
        return LabTpm.usualFolder(host, guest.uuid()).resolve("tpm2/tpm2-00.permall");
    }

    /** Starts the machine, to show that it can, and reads the disk that it has there. */
    private static int firstBlock(LabHost host, DiskGuest guest, String name) {
        host.virsh("start", name, "--paused");
        String image = host.virsh("domblklist", name).strip().split("\\s+", 2)[1];
        host.virsh("destroy", name);
        return guest.read(image).get(0);
    }
}
