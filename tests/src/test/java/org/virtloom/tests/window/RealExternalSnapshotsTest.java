package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.SnapshotSteps.awaitRefusal;
import static org.virtloom.tests.window.SnapshotSteps.awaitTree;
import static org.virtloom.tests.window.SnapshotSteps.cancel;
import static org.virtloom.tests.window.SnapshotSteps.select;
import static org.virtloom.tests.window.SnapshotSteps.take;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Waits;

/** The ways in which external snapshots can cost data or get stuck, taken in the window with its defaults. */
@LabTest
@Tag("snapshots")
class RealExternalSnapshotsTest {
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
            SnapshotSteps.awaitRemarkAbove(app, "#field-children");
            assertThat(app.text(".dialog-pane")).doesNotContain("Block jobs");
            app.click("#field-children");
            app.submit("3 snapshots were deleted");
            assertThat(guest.read()).startsWith(2, 0);
            try (Stream<Path> files = Files.list(guest.folder())) {
                assertThat(files).containsExactly(guest.disk());
            }
            assertThat(medium).hasContent("cd".repeat(1024));
        }
    }

    @Test
    void aSnapshotThatAnotherProgramRuinedStaysBrokenAndALaterOneIsWhole(LabHost host) {
        try (DiskGuest guest = new DiskGuest(host, "ruined");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("start");
            guest.virsh("snapshot-create-as", "s1", "--disk-only");
            guest.virsh("snapshot-create-as", "s2", "--disk-only");
            guest.virsh("blockcommit", "vda", "--active", "--pivot");
            SnapshotSteps.open(app, "ruined");
            select(app, "s1");
            app.click("#delete-snapshot");
            app.submit("record was deleted");

            // The record of this one would be the last sign of the merge.
            DiskGuest.awaitNextSecond();
            take(app, "later", "External: disks only");
            assertThat(app.rows("#snapshots"))
                    .satisfiesExactly(
                            row -> assertThat(row).contains("s2", "Broken"),
                            row -> assertThat(row).contains("later").doesNotContain("Broken"));
            guest.virsh("snapshot-delete", "later", "--metadata");
            guest.virsh("destroy");
            awaitTree(app, ">s2*");
            app.awaitText("#snapshot-details", "would give a corrupt disk");
            assertThat(app.isEnabled("#revert-snapshot")).isFalse();
            assertThat(guest.virsh("snapshot-dumpxml", "s2")).contains("urn:virtloom:snapshot:1");
        }
    }

    @OnEachLibvirt
    void aUefiMachineGetsOneKindByDefaultAndAMixCanBeDeleted(LabHost host) {
        String firmware = "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader>"
                + "<nvram template='/usr/share/OVMF/OVMF_VARS_4M.fd'/>";
        try (DiskGuest guest = new DiskGuest(host, "uefi", firmware, "");
                App app = App.connectedTo(home, host.uri())) {
            SnapshotSteps.open(app, "uefi");
            app.click("#take-snapshot");
            app.submit("was taken");
            guest.virsh("start", "--paused");
            app.awaitText("#machines", "uefi Paused");
            app.click("#take-snapshot");
            app.submit("was taken");
            awaitTree(app, ">snapshot-1", "snapshot-1>snapshot-2*");
            app.click("#delete-snapshot");
            awaitRefusal(app, "Resume the machine first");
            cancel(app);
            app.click("#resume");
            app.awaitText("#machines", "uefi Running");
            deleteWithDescendants(app, "snapshot-1");
            if (!host.isAtLeast(9, 9)) {
                return;
            }

            guest.virsh("destroy");
            guest.virsh("snapshot-create-as", "inside");
            guest.virsh("start", "--paused");
            guest.virsh("snapshot-create-as", "above", "--disk-only");
            select(app, "above");
            app.click("#delete-snapshot");
            awaitRefusal(app, "Shut the machine down and delete that one first");
            cancel(app);
            guest.virsh("destroy");
            app.awaitText("#machines", "uefi Shut off");
            deleteWithDescendants(app, "inside");
            assertThat(guest.activeImage()).isEqualTo(guest.disk());
            assertThat(host.qemuImg("snapshot", "-l", guest.disk().toString())).isEmpty();
        }
    }

    @Test
    void aRevertThatFailsHalfwayDoesNotLeaveTheMachineOnTheFrozenImage(LabHost host) throws IOException {
        // The daemon cannot make the overlay that it wants beside this medium.
        Path medium = Files.createDirectory(host.folder().resolve("read-only")).resolve("locked.iso");
        host.write("read-only/locked.iso", "cd".repeat(1024));
        Files.setPosixFilePermissions(medium.getParent(), PosixFilePermissions.fromString("r-xr-xr-x"));
        String drive =
                "<disk type='file' device='cdrom'><source file='%s'/><target dev='hdc'/></disk>".formatted(medium);
        try (DiskGuest guest = new DiskGuest(host, "halfway", "", drive);
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("start");
            SnapshotSteps.open(app, "halfway");
            app.awaitText("#machines", "halfway Running");
            take(app, "s1", "External: disks and memory");
            guest.write(0, 7);
            if (host.isAtLeast(9, 9)) {
                app.click("#revert-snapshot");
                app.click("#field-keep");
                app.click("#submit");
                Waits.await().until(() -> app.shows("#form-problem") || !app.shows("#submit"));
            }
            assertThat(guest.activeImage()).isNotEqualTo(guest.disk());
            assertThat(guest.read(guest.disk().toString()).get(0)).isZero();
            assertThat(guest.virsh("domblklist", "--inactive"))
                    .doesNotContain(guest.disk().toString());
        } finally {
            Files.setPosixFilePermissions(medium.getParent(), PosixFilePermissions.fromString("rwxr-xr-x"));
        }
    }

    @OnEachLibvirt
    void aNameThatQemuCannotTakeIsExplainedAndTheGuestRunsOn(LabHost host) {
        try (DiskGuest guest = new DiskGuest(host, "named");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("start");
            SnapshotSteps.open(app, "named");
            app.awaitText("#machines", "named Running");
            SnapshotSteps.begin(app, "before upgrade", "Internal");
            app.click("#submit");
            Waits.await().until(() -> app.shows("#form-problem") || !app.shows("#submit"));
            if (app.shows("#submit")) {
                app.awaitText("#form-problem", "hyphens and underscores");
                app.fill("#field-name", "before-upgrade");
                app.submit("was taken");
            }
            assertThat(host.qemuImg("snapshot", "-l", "-U", guest.disk().toString()))
                    .containsPattern("before.upgrade");
            assertThat(guest.virsh("domstate")).isEqualTo("running");
        }
    }

    private static void revert(App app, String name) {
        select(app, name);
        app.click("#revert-snapshot");
        DiskGuest.awaitNextSecond();
        app.submit("back at the snapshot");
    }

    private static void deleteWithDescendants(App app, String name) {
        select(app, name);
        app.click("#delete-snapshot");
        app.click("#field-children");
        app.submit("2 snapshots were deleted");
    }
}
