package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.SnapshotSteps.awaitRefusal;
import static org.virtloom.tests.window.SnapshotSteps.awaitTree;
import static org.virtloom.tests.window.SnapshotSteps.select;
import static org.virtloom.tests.window.SnapshotSteps.take;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** Snapshots on a real daemon, taken in the window with its defaults. */
@LabTest
@Tag("snapshots")
class RealSnapshotsTest {
    @TempDir
    Path home;

    @Test
    void afterARevertASnapshotGoesTogetherWithTheBranchThatWasLeft(LabHost host) throws IOException {
        Path medium = host.write("install.iso", "cd".repeat(1024));
        String drive =
                "<disk type='file' device='cdrom'><source file='%s'/><target dev='hdc'/></disk>".formatted(medium);
        try (DiskGuest guest = new DiskGuest(host, "branched", "", drive);
                App app = App.connectedTo(home, host.uri())) {
            guest.write(0, 1);
            SnapshotSteps.open(app, "branched");
            take(app, "s1", "External: disks only");
            if (!host.isAtLeast(9, 9)) {
                assertThat(app.isEnabled("#revert-snapshot")).isFalse();
                return;
            }
            guest.write(0, 2);
            revert(app, "s1");
            awaitTree(app, ">s1*", "s1>before-revert-1");
            assertThat(guest.read().get(0)).isOne();
            assertThat(guest.virsh("domblklist")).contains(medium.toString());
            guest.write(1, 3);
            revert(app, "before-revert-1");
            assertThat(guest.read()).startsWith(2, 0);
            guest.virsh("start");
            app.awaitText("#machines", "branched Running");

            select(app, "s1");
            app.click("#delete-snapshot");
            awaitRefusal(app, "only after these snapshots", "before-revert-2");
            SnapshotSteps.awaitAbove(app, "#checks", "#submit");
            assertThat(app.text(".dialog-pane")).doesNotContain("Block jobs");
            app.click("#fix-with-descendants");
            app.submit("3 snapshots were deleted");
            assertThat(guest.read()).startsWith(2, 0);
            try (Stream<Path> files = Files.list(guest.folder())) {
                assertThat(files).containsExactly(guest.disk());
            }
            assertThat(medium).hasContent("cd".repeat(1024));
        }
    }

    private static void revert(App app, String name) {
        select(app, name);
        app.click("#revert-snapshot");
        DiskGuest.awaitNextSecond();
        app.submit("reverted to the snapshot");
    }
}
