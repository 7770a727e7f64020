package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.virtloom.tests.window.SnapshotSteps.awaitRefusal;
import static org.virtloom.tests.window.SnapshotSteps.awaitTree;
import static org.virtloom.tests.window.SnapshotSteps.begin;
import static org.virtloom.tests.window.SnapshotSteps.cancel;
import static org.virtloom.tests.window.SnapshotSteps.select;
import static org.virtloom.tests.window.SnapshotSteps.take;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.SnapshotChanges;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Snapshots of a real guest, with its checksums, virsh and qemu-img as witnesses. */
@LabTest
@Tag("snapshots")
class RealSnapshotsTest {
    private static final String AWKWARD = "it's <größe> & more";
    private static final String CHECKSUM = "dd if=/dev/vda bs=1M count=8 iflag=direct 2>/dev/null | md5sum";
    // Far beyond what the writer reaches.
    private static final String MARK = "echo %s | dd of=/dev/vda bs=4k seek=12288 conv=sync oflag=direct";
    private static final String READ_MARK =
            "dd if=/dev/vda bs=4k skip=12288 count=1 iflag=direct 2>/dev/null | head -n 1";

    @TempDir
    Path home;

    @OnEachLibvirt
    void theGuestsDataSurvivesTakingRevertingAndDeleting(LabHost host) throws IOException {
        try (LabGuest guest =
                        LabGuest.define(host, "snapped", LabGuest.AGENT_CHANNEL).boot();
                App app = App.connectedTo(home, host.uri())) {
            SnapshotSteps.open(app, guest.name());
            app.awaitText("#snapshots-page", "No snapshots");
            GuestWriter writer = GuestWriter.start(guest);
            String data = guest.shell(CHECKSUM);
            // Newer daemons take only plain names while the machine runs.
            revertInternally(app, guest, writer, host.isAtLeast(10, 9) ? "plain" : AWKWARD);
            snapshotExternallyAndDelete(app, host, guest, writer);
            snapshotExternallyAndMergeDown(app, host, guest, writer);

            guest.virsh("destroy");
            host.qemuImg("check", guest.disk().toString());
            assertThat(host.qemuImg("snapshot", "-l", guest.disk().toString())).isEmpty();
            assertThat(guest.boot().shell(CHECKSUM)).isEqualTo(data);
        }
    }

    @Test
    void anImageThatOthersRestOnIsNeitherMergedIntoNorReverted(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "template");
                LabGuest clone = LabGuest.define(host, "linked");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "inside");
            host.qemuImg(
                    "rebase",
                    "-u",
                    "-F",
                    "qcow2",
                    "-b",
                    guest.disk().toString(),
                    clone.disk().toString());
            SnapshotSteps.open(app, guest.name());
            app.click("#revert-snapshot");
            awaitRefusal(app, "also used by linked");
            cancel(app);

            guest.virsh("snapshot-delete", "inside");
            app.awaitText("#snapshots-page", "No snapshots");
            Path overlay = host.folder().resolve("template.top");
            guest.virsh("snapshot-create-as", "outside", "--disk-only", "--diskspec", "vda,file=" + overlay);
            awaitTree(app, ">outside*");
            app.click("#delete-snapshot");
            awaitRefusal(app, "also used by linked");
            cancel(app);

            // What is built on the image while the form stands open counts too, and needs no machine.
            host.qemuImg("rebase", "-u", "-b", "", clone.disk().toString());
            app.click("#delete-snapshot");
            app.awaitText("#checks", "No other machine or volume");
            Path loose = host.folder().resolve("loose.qcow2");
            host.qemuImg(
                    "create", "-f", "qcow2", "-F", "qcow2", "-b", guest.disk().toString(), loose.toString());
            app.click("#submit");
            awaitRefusal(app, "also used by " + loose);
            assertImage(guest, overlay);

            Files.delete(loose);
            cancel(app);
            app.click("#delete-snapshot");
            app.awaitText("#checks", "No other machine or volume");
            guest.virsh("snapshot-create-as", "in-overlay");
            app.click("#submit");
            app.awaitText("#form-problem", "changed the snapshots meanwhile");
            cancel(app);
            awaitTree(app, ">outside", "outside>in-overlay*");
            select(app, "outside");
            app.click("#delete-snapshot");
            awaitRefusal(app, "holds the internal snapshot in-overlay");
            app.click("#field-children");
            app.submit("2 snapshots were deleted");
            assertImage(guest, guest.disk());
            assertThat(overlay).doesNotExist();
            assertThat(guest.state()).startsWith("shut off");
            app.awaitText("#machines", "template Shut off");
        }
    }

    @OnEachLibvirt
    void overlaysNeitherComeNorGoUnderASavedState(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "sleeper");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "older", "--disk-only");
            guest.virsh("snapshot-create-as", "newer", "--disk-only");
            SnapshotSteps.open(app, guest.name());
            select(app, "older");
            app.click("#delete-snapshot");
            if (host.isAtLeast(9, 9)) {
                app.awaitText("#checks", "No other machine");
            } else {
                awaitRefusal(app, "Start the machine and try again");
            }

            guest.virsh("start", "--paused");
            guest.virsh("managedsave");
            app.awaitText("#machines", "Saved");
            app.click("#field-children");
            awaitRefusal(app, "saved state names its present images");
            cancel(app);
            guest.virsh("start");
            app.awaitText("#machines", "Paused");
            begin(app, "late", "External: disks only");
            guest.virsh("managedsave");
            app.awaitText("#machines", "Saved");
            app.click("#submit");
            app.awaitText("#form-problem", "saved state names its present images");
            assertRefusedBeforeTheWindowKnows(host, guest);
            assertThat(guest.virsh("snapshot-current", "--name")).contains("newer");
        }
    }

    @Test
    void aRevertTakesTheSavedStateWithItAndOnlyWithConsent(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "dozer");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "cold");
            guest.virsh("start", "--paused");
            SnapshotSteps.open(app, guest.name());
            app.awaitText("#machines", "Paused");
            select(app, "cold");
            app.click("#revert-snapshot");
            app.click("#field-keep");
            guest.virsh("managedsave");
            app.click("#submit");
            app.awaitText("#form-problem", "has been saved meanwhile");
            cancel(app);

            app.awaitText("#machines", "Saved");
            app.click("#revert-snapshot");
            app.click("#field-discard-save");
            app.submit("back at the snapshot");
            awaitTree(app, ">cold*", "cold>before-revert-1");
            assertThat(guest.virsh("dominfo")).containsPattern("Managed save: +no");
        }
    }

    @Test
    void aRevertUnderLaterOverlaysNeedsConsent(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "layered");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "inside");
            guest.virsh("snapshot-create-as", "above", "--disk-only");
            SnapshotSteps.open(app, guest.name());
            select(app, "inside");
            app.click("#revert-snapshot");
            app.awaitText("#checks", "No other machine");
            awaitRefusal(app, "lost permanently", "broken permanently: above");
            app.click("#field-discard-overlays");
            app.submit("back at the snapshot");
            awaitTree(app, ">inside*", "inside>above");
            app.awaitText("#snapshots", "Broken");
            assertImage(guest, guest.disk());
        }
    }

    private static void assertRefusedBeforeTheWindowKnows(LabHost host, LabGuest guest) {
        try (Driver driver = Drivers.open(host.uri())) {
            Domain domain = new Domains(driver)
                    .list().join().stream()
                            .filter(each -> each.name().equals(guest.name()))
                            .findFirst()
                            .orElseThrow();
            SnapshotTree tree =
                    new Snapshots(driver).read(domain, SnapshotTree.EMPTY).join();
            SnapshotChanges changes = new SnapshotChanges(driver, domain);
            NewSnapshot late = new NewSnapshot(
                    "late",
                    "",
                    SnapshotKind.DISK_ONLY,
                    Map.of("vda", guest.disk() + ".late"),
                    Optional.empty(),
                    false,
                    false);
            assertThatThrownBy(changes.create(late)::join).hasMessageContaining("saved state");
            Deletion newest = Deletion.of(tree, tree.current().orElseThrow(), false, false);
            assertThatThrownBy(changes.delete(newest)::join).hasMessageContaining("saved state");
        }
    }

    private static void revertInternally(App app, LabGuest guest, GuestWriter writer, String name) {
        guest.shell(MARK.formatted("early"));
        take(app, name, "Internal");
        app.click("#describe-snapshot");
        app.fill("#field-description", "a < b & c");
        app.submit("description was saved");
        assertThat(guest.virsh("snapshot-current")).contains("<description>a &lt; b &amp; c</description>");
        guest.shell(MARK.formatted("later"));

        app.click("#revert-snapshot");
        app.submit("back at the snapshot");
        awaitTree(app, ">" + name + "*", name + ">before-revert-1");
        guest.awaitShell();
        assertThat(guest.shell(READ_MARK)).contains("early");
        assertRunsOn(guest, writer, guest.disk());

        select(app, "before-revert-1");
        app.click("#revert-snapshot");
        app.click("#field-keep");
        app.submit("back at the snapshot");
        awaitTree(app, ">" + name, name + ">before-revert-1*");
        guest.awaitShell();
        assertThat(guest.shell(READ_MARK)).contains("later");
        assertRunsOn(guest, writer, guest.disk());

        select(app, name);
        app.click("#delete-snapshot");
        app.click("#field-children");
        app.submit("2 snapshots were deleted");
        assertThat(guest.virsh("snapshot-list", "--name")).isBlank();
    }

    private static void snapshotExternallyAndDelete(App app, LabHost host, LabGuest guest, GuestWriter writer)
            throws IOException {
        Path precious = host.write("precious.txt", "keep me");
        Path lower = host.folder().resolve("lower, one.qcow2");
        Path upper = host.folder().resolve("upper.qcow2");
        Path memory = host.folder().resolve("snapped.memory");

        begin(app, "with-memory", "External: disks and memory");
        app.fill("#field-overlay-vda", lower.toString());
        app.fill("#field-memory", precious.toString());
        app.click("#submit");
        app.awaitText("#form-problem", precious + " exists");
        assertThat(precious).hasContent("keep me");
        app.fill("#field-memory", memory.toString());
        app.submit("was taken");
        assertThat(memory).isNotEmptyFile();
        assertRunsOn(guest, writer, lower);

        begin(app, "quiesced", "External: disks only");
        app.fill("#field-overlay-vda", upper.toString());
        app.click("#field-quiesce");
        app.submit("was taken");
        assertThat(GuestSteps.awaitJob(app, "was taken")).endsWith("--disk-only --atomic --quiesce");
        assertRunsOn(guest, writer, upper);
        awaitTree(app, ">with-memory", "with-memory>quiesced*");

        select(app, "with-memory");
        app.click("#delete-snapshot");
        app.submit("was deleted");
        awaitTree(app, ">quiesced*");
        assertRunsOn(guest, writer, upper);

        take(app, "last", "External: disks only");
        writer.assertIntact();
        select(app, "quiesced");
        app.click("#delete-snapshot");
        app.click("#field-children");
        app.submit("2 snapshots were deleted");
        assertThat(List.of(lower, upper)).noneMatch(Files::exists);
        assertRunsOn(guest, writer, guest.disk());
    }

    private static void snapshotExternallyAndMergeDown(App app, LabHost host, LabGuest guest, GuestWriter writer) {
        Path overlay = host.folder().resolve("merged.qcow2");
        begin(app, "merged", "External: disks only");
        app.fill("#field-overlay-vda", overlay.toString());
        app.submit("was taken");
        assertRunsOn(guest, writer, overlay);

        app.click("#tab-block-jobs");
        app.awaitText("#image-0", "merged.qcow2");
        app.click("#merge-down");
        app.click("#field-auto-pivot");
        awaitRefusal(app, "never revert to them: merged", "delete its snapshot on the Snapshots tab");
        app.click("#accept-warnings");
        app.submit();
        app.awaitText("#block-job", "Merged");
        assertRunsOn(guest, writer, guest.disk());

        app.click("#tab-snapshots");
        app.awaitText("#snapshots", "Broken");
        assertThat(app.isEnabled("#revert-snapshot")).isFalse();
        app.click("#delete-snapshot");
        app.submit();
        app.awaitText("#snapshots-page", "No snapshots");
        assertThat(overlay).exists();
        assertRunsOn(guest, writer, guest.disk());
    }

    private static void assertRunsOn(LabGuest guest, GuestWriter writer, Path image) {
        assertImage(guest, image);
        writer.assertIntact();
        // Pausing flushes the image, which can then be checked under the guest.
        guest.virsh("suspend");
        Commands.output("qemu-img", "check", "-U", image.toString());
        guest.virsh("resume");
    }

    private static void assertImage(LabGuest guest, Path image) {
        assertThat(List.of(guest.virsh("domblklist"), guest.virsh("domblklist", "--inactive")))
                .allMatch(disks -> disks.strip().endsWith(image.toString()));
    }
}
