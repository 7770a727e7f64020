package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.operation.snapshot.DeleteSnapshot;
import org.virtloom.connection.operation.snapshot.DescribeSnapshot;
import org.virtloom.connection.operation.snapshot.TakeSnapshot;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Snapshots of real guests, verified with checksums, virsh and qemu-img. */
@LabTest
@Tag("snapshots")
class RealSnapshotOperationsTest {
    private static final String AWKWARD = "it's <größe> & more";
    private static final String CHECKSUM = "dd if=/dev/vda bs=1M count=8 iflag=direct 2>/dev/null | md5sum";
    // Far beyond what the writer reaches.
    private static final String MARK = "echo %s | dd of=/dev/vda bs=4k seek=12288 conv=sync oflag=direct";
    private static final String READ_MARK =
            "dd if=/dev/vda bs=4k skip=12288 count=1 iflag=direct 2>/dev/null | head -n 1";

    @OnEachLibvirt
    void theGuestsDataSurvivesTakingRevertingAndDeleting(LabHost host) {
        try (LabGuest guest =
                        LabGuest.define(host, "snapped", LabGuest.AGENT_CHANNEL).boot();
                Operator vm = Operator.of(host, guest.uuid(), host.folder())) {
            WrittenDisk disk = new WrittenDisk(guest, GuestWriter.start(guest));
            String data = guest.shell(CHECKSUM);
            // Newer daemons take only plain names while the machine runs.
            revertInternally(vm, disk, host.isAtLeast(10, 9) ? "plain" : AWKWARD);
            snapshotExternallyAndDelete(vm, host, disk);
            snapshotExternallyAndMergeDown(vm, disk);

            guest.virsh("destroy");
            host.qemuImg("check", guest.disk().toString());
            assertThat(host.qemuImg("snapshot", "-l", guest.disk().toString())).isEmpty();
            assertThat(data).startsWith(WrittenDisk.checksum(host, guest.disk(), 8 << 20));
        }
    }

    @Test
    void anImageThatOthersRestOnIsNeitherMergedIntoNorReverted(LabHost host) throws IOException {
        try (DiskGuest guest = new DiskGuest(host, "template");
                DiskGuest clone = new DiskGuest(host, "linked");
                Operator vm = Operator.of(host, guest)) {
            String base = guest.disk().toString();
            vm.take(SnapshotKind.INTERNAL, "inside");
            host.qemuImg("rebase", "-u", "-F", "qcow2", "-b", base, clone.disk().toString());
            vm.assertBlocked(vm.reverting("inside", ""), "also used by linked");
            guest.virsh("snapshot-delete", "inside");
            DeleteSnapshot delete = vm.take(SnapshotKind.DISK_ONLY, "outside").deleting("outside", false);
            vm.assertBlocked(delete, "also used by linked");

            // An overlay that is created after the check counts too, even if no machine uses it.
            host.qemuImg("rebase", "-u", "-b", "", clone.disk().toString());
            assertThat(vm.findings(delete)).contains("No other machine or volume");
            String loose = vm.path("loose");
            host.qemuImg("create", "-f", "qcow2", "-F", "qcow2", "-b", base, loose);
            vm.assertBlocked(delete, "also used by " + loose);
            assertThat(guest.activeImage()).hasToString(vm.path("outside"));
            Files.delete(Path.of(loose));

            guest.virsh("snapshot-create-as", "in-overlay");
            vm.assertBlocked(delete, "contains the internal snapshot in-overlay");
            DeleteSnapshot family = vm.deleting("outside", true);
            guest.virsh("snapshot-create-as", "unseen");
            vm.assertBlocked(family, "changed the snapshots in the meantime");
            guest.virsh("snapshot-delete", "unseen");
            assertThat(vm.succeed(family).text()).hasToString("2 snapshots were deleted.");
            assertThat(guest.activeImage()).isEqualTo(guest.disk());
            assertThat(Path.of(vm.path("outside"))).doesNotExist();
            assertThat(guest.virsh("domstate")).isEqualTo("shut off");
        }
    }

    @Test
    void aSnapshotThatAnotherProgramRuinedStaysBrokenAndALaterOneIsWhole(LabHost host) {
        try (DiskGuest guest = new DiskGuest(host, "ruined");
                Operator vm = Operator.of(host, guest)) {
            guest.virsh("start");
            vm.take(SnapshotKind.DISK_ONLY, "s1", "s2");
            guest.virsh("blockcommit", "vda", "--active", "--pivot");
            // This snapshot's metadata would be the last evidence of the merge.
            assertThat(vm.succeed(vm.forgetting("s1")).text().toString()).contains("record was deleted");
            DiskGuest.awaitNextSecond();
            vm.take(SnapshotKind.DISK_ONLY, "later");
            assertThat(vm.advice().broken()).extracting(Snapshot::name).containsExactly("s2");

            guest.virsh("snapshot-delete", "later", "--metadata");
            guest.virsh("destroy");
            assertThat(vm.tree()).containsExactly(">s2*");
            vm.assertBlocked(vm.reverting("s2", ""), "would give a corrupt disk");
            assertThat(guest.virsh("snapshot-dumpxml", "s2")).contains("urn:virtloom:snapshot:1");
        }
    }

    @OnEachLibvirt
    void aUefiMachineGetsOneKindByDefaultAndAMixCanBeDeleted(LabHost host) {
        String firmware = "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader>"
                + "<nvram template='/usr/share/OVMF/OVMF_VARS_4M.fd'/>";
        try (DiskGuest guest = new DiskGuest(host, "uefi", firmware, "");
                Operator vm = Operator.of(host, guest)) {
            vm.succeed(vm.taking(vm.rules().proposal("first", "", Instant.now())));
            guest.virsh("start", "--paused");
            vm.succeed(vm.taking(vm.rules().proposal("second", "", Instant.now())));
            assertThat(vm.tree()).containsExactly(">first", "first>second*");
            vm.assertBlocked(vm.deleting("second", false), "Resume the machine first");
            guest.virsh("resume");
            assertThat(vm.succeed(vm.deleting("first", true)).text()).hasToString("2 snapshots were deleted.");
            if (!host.isAtLeast(9, 9)) {
                return;
            }

            guest.virsh("destroy");
            guest.virsh("snapshot-create-as", "inside");
            guest.virsh("start", "--paused");
            guest.virsh("snapshot-create-as", "above", "--disk-only");
            vm.assertBlocked(vm.deleting("above", false), "Shut the machine down and delete that one first");
            guest.virsh("destroy");
            assertThat(vm.succeed(vm.deleting("inside", true)).text()).hasToString("2 snapshots were deleted.");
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
                Operator vm = Operator.of(host, guest)) {
            guest.virsh("start");
            vm.take(SnapshotKind.WITH_MEMORY, "s1");
            guest.write(0, 7);
            Outcome<?> outcome = vm.run(vm.reverting("s1", ""));

            assertThat(outcome.is(Outcome.Kind.PARTLY_DONE))
                    .as("%s", outcome)
                    .isEqualTo(!outcome.isSuccess() && !vm.domain().state().isActive());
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
                Operator vm = Operator.of(host, guest)) {
            guest.virsh("start");
            Outcome<?> outcome = vm.run(vm.taking("before upgrade", SnapshotKind.INTERNAL));
            if (!outcome.isSuccess()) {
                Operator.assertEnds(outcome, Outcome.Kind.FAILED, "hyphens and underscores");
                vm.take(SnapshotKind.INTERNAL, "before-upgrade");
            }
            assertThat(host.qemuImg("snapshot", "-l", "-U", guest.disk().toString()))
                    .containsPattern("before.upgrade");
            assertThat(guest.virsh("domstate")).isEqualTo("running");
        }
    }

    private static void revertInternally(Operator vm, WrittenDisk disk, String name) {
        LabGuest guest = disk.guest();
        guest.shell(MARK.formatted("early"));
        vm.take(SnapshotKind.INTERNAL, name)
                .succeed(new DescribeSnapshot(vm.host, vm.domain(), vm.named(name), "a < b & c"));
        assertThat(guest.virsh("snapshot-current")).contains("<description>a &lt; b &amp; c</description>");
        guest.shell(MARK.formatted("later"));

        vm.succeed(vm.reverting(name, "kept"));
        assertThat(vm.tree()).containsExactly(">" + name + "*", name + ">kept");
        guest.awaitShell();
        assertThat(guest.shell(READ_MARK)).contains("early");
        disk.assertWritesTo(guest.disk().toString());

        vm.succeed(vm.reverting("kept", ""));
        assertThat(vm.tree()).containsExactly(">" + name, name + ">kept*");
        guest.awaitShell();
        assertThat(guest.shell(READ_MARK)).contains("later");
        disk.assertWritesTo(guest.disk().toString());

        assertThat(vm.succeed(vm.deleting(name, true)).text()).hasToString("2 snapshots were deleted.");
        assertThat(guest.virsh("snapshot-list", "--name")).isBlank();
    }

    private static void snapshotExternallyAndDelete(Operator vm, LabHost host, WrittenDisk disk) {
        Path precious = host.write("precious.memory", "keep me");
        vm.assertBlocked(vm.taking("precious", SnapshotKind.WITH_MEMORY), precious + " already exists");
        assertThat(precious).hasContent("keep me");
        String lower = "lower, one";
        vm.take(SnapshotKind.WITH_MEMORY, lower);
        assertThat(host.folder().resolve(lower + ".memory")).isNotEmptyFile();
        disk.assertWritesTo(vm.path(lower));

        TakeSnapshot quiesced = vm.taking(new NewSnapshot(
                "upper", "", SnapshotKind.DISK_ONLY, Map.of("vda", vm.path("upper")), Optional.empty(), true, false));
        vm.succeed(quiesced);
        assertThat(quiesced.description().virsh()).endsWith("--disk-only --atomic --quiesce");
        disk.assertWritesTo(vm.path("upper"));
        assertThat(vm.tree()).containsExactly(">" + lower, lower + ">upper*");

        vm.succeed(vm.deleting(lower, false));
        assertThat(vm.tree()).containsExactly(">upper*");
        disk.assertWritesTo(vm.path("upper"));
        vm.take(SnapshotKind.DISK_ONLY, "last");
        disk.writer().assertIntact();
        assertThat(vm.succeed(vm.deleting("upper", true)).text()).hasToString("2 snapshots were deleted.");
        assertThat(List.of(lower, "upper")).noneMatch(name -> Files.exists(Path.of(vm.path(name))));
        disk.assertWritesTo(disk.guest().disk().toString());
    }

    private static void snapshotExternallyAndMergeDown(Operator vm, WrittenDisk disk) {
        vm.take(SnapshotKind.DISK_ONLY, "merged");
        disk.assertWritesTo(vm.path("merged"));
        assertThat(vm.findings(vm.merging(0)))
                .contains("never revert to them: merged", "delete its snapshot on the Snapshots tab");
        assertThat(vm.succeed(vm.merging(0), "breaks-snapshots").text().toString())
                .contains("Merged");
        disk.assertWritesTo(disk.guest().disk().toString());

        vm.assertBlocked(vm.reverting("merged", ""), "is broken");
        vm.succeed(vm.forgetting("merged"));
        assertThat(vm.tree()).isEmpty();
        assertThat(Path.of(vm.path("merged"))).exists();
        disk.assertWritesTo(disk.guest().disk().toString());
    }
}
