package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;

/** Block jobs through the window, on a real daemon. */
@LabTest
@Tag("blockjobs")
class RealBlockJobsTest {
    private static final int BLOCK_JOB_ABORT = 237;

    @TempDir
    Path home;

    @Test
    @LabTest(needsRoot = true)
    void aCopyFailsOnAFullDestinationAndAnotherOutlivesTheApplication() throws IOException {
        try (LabHost host = LabHost.startPrivileged();
                DiskGuest guest = new DiskGuest(host, "cramped")) {
            Path small = Files.createDirectory(host.folder().resolve("small"));
            host.inNamespaces("mount -t tmpfs -o size=512k lab " + small);
            IntStream.range(0, DiskGuest.BLOCKS).forEach(block -> guest.write(block, block + 1));
            List<Integer> data = guest.read();
            guest.virsh("start", "--paused");
            Path kept = guest.folder().resolve("kept.qcow2");
            try (App app = App.start(home, false, host.uri(), "cramped", DetailTab.BLOCK_JOBS)) {
                app.click("#copy-disk");
                app.fill("#field-path", small + "/copy.qcow2");
                app.awaitText("#checks", "If the space runs out");
                assertThat(app.isEnabled("#submit")).isFalse();
                app.click("#accept-warnings");
                app.click("#submit");
                app.awaitText("#block-job", "has no free space left", "still uses " + guest.disk());
                assertRunsOnItsOwnDisk(guest, data);
                // The form stays open if the job failed before it was first seen running.
                if (app.shows("#submit")) {
                    SnapshotSteps.cancel(app);
                }

                app.click("#copy-disk");
                app.fill("#field-path", kept.toString());
                CheckSteps.awaitAmongAll(app, "kept.qcow2 does not exist yet");
                app.submit();
                app.awaitText("#block-job", "Ready");
            }
            try (App app = App.start(home, false, host.uri(), "cramped", DetailTab.BLOCK_JOBS)) {
                app.click("#block-job #end-block-job");
                app.awaitText("#block-job", "Kept the copy");
                assertRunsOnItsOwnDisk(guest, data);
                Commands.output("qemu-img", "check", kept.toString());
                assertThat(guest.read(kept.toString())).isEqualTo(data);
                assertThat(host.virsh("pool-list", "--all")).isEmpty();
            }
        }
    }

    @Test
    void aPivotThatIsLostOnItsWayIsMadeUpFor(LabHost host) throws IOException {
        try (DiskGuest guest = new DiskGuest(host, "pivoted");
                CuttingRelay relay = new CuttingRelay(host)) {
            guest.write(0, 9);
            guest.virsh("start", "--paused");
            Path moved = guest.folder().resolve("moved.qcow2");
            try (App app = App.start(home, false, relay.uri(), "pivoted", DetailTab.BLOCK_JOBS)) {
                relay.cutAt(BLOCK_JOB_ABORT, call -> true, CuttingRelay.Moment.BEFORE, false);
                app.click("#copy-disk");
                app.fill("#field-path", moved.toString());
                app.click("#field-auto-pivot");
                CheckSteps.awaitAmongAll(app, "moved.qcow2 does not exist yet");
                app.submit();
                app.awaitText("#block-job", "Moved", moved.toString());
                assertThat(JobSteps.jobs(app)).anyMatch(job -> job.contains("before the host could switch over"));
            }
            assertThat(guest.activeImage()).isEqualTo(moved);
            assertThat(guest.read().get(0)).isEqualTo(9);
        }
    }

    private static void assertRunsOnItsOwnDisk(DiskGuest guest, List<Integer> data) {
        assertThat(guest.activeImage()).isEqualTo(guest.disk());
        assertThat(guest.virsh("domblklist", "--inactive"))
                .contains(guest.disk().toString());
        assertThat(guest.read()).isEqualTo(data);
        Commands.output("qemu-img", "check", "-U", guest.disk().toString());
    }
}
