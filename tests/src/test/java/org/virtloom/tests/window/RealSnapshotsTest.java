package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** Snapshots of a real guest, with its checksums, virsh and qemu-img as witnesses. */
@LabTest
@Tag("snapshots")
class RealSnapshotsTest {
    private static final String AWKWARD = "it's <größe> & more";
    private static final String CHECKSUM = "dd if=/dev/vda bs=1M count=8 iflag=direct 2>/dev/null | md5sum";

    @TempDir
    Path home;

    @Test
    void theGuestsDataSurvivesTakingRevertingAndDeleting(LabHost host) throws IOException {
        try (LabGuest guest =
                        LabGuest.define(host, "snapped", LabGuest.AGENT_CHANNEL).boot();
                App app = App.connectedTo(home, host.uri())) {
            SnapshotSteps.open(app, guest.name());
            app.awaitText("#snapshots-page", "No snapshots");
            revertInternally(app, guest);
            assertImage(guest, guest.disk());
            String data = snapshotExternallyAndMerge(app, host, guest);
            assertImage(guest, guest.disk());

            guest.virsh("destroy");
            qemuImg(host, "check", guest.disk().toString());
            assertThat(qemuImg(host, "snapshot", "-l", guest.disk().toString())).isEmpty();
            assertThat(guest.boot().shell(CHECKSUM)).isEqualTo(data);
        }
    }

    @Test
    void anImageThatOthersRestOnIsNeitherMergedIntoNorReverted(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "template");
                LabGuest clone = LabGuest.define(host, "linked");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "inside");
            qemuImg(
                    host,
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
            qemuImg(host, "rebase", "-u", "-b", "", clone.disk().toString());
            app.click("#delete-snapshot");
            app.awaitText("#checks", "No other machine or volume");
            Path loose = host.folder().resolve("loose.qcow2");
            qemuImg(
                    host,
                    "create",
                    "-f",
                    "qcow2",
                    "-F",
                    "qcow2",
                    "-b",
                    guest.disk().toString(),
                    loose.toString());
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

    @Test
    void overlaysNeitherComeNorGoUnderASavedState(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "sleeper");
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "older", "--disk-only");
            guest.virsh("snapshot-create-as", "newer", "--disk-only");
            SnapshotSteps.open(app, guest.name());
            select(app, "older");
            app.click("#delete-snapshot");
            app.click("#submit");
            app.awaitText("#form-problem", "Start the machine and try again");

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
            app.click("#submit");
            app.awaitText("#form-problem", "saved state names its present images");
            assertThat(guest.virsh("snapshot-current", "--name")).contains("newer");
        }
    }

    private static void revertInternally(App app, LabGuest guest) {
        String first = write(guest, 0);
        take(app, AWKWARD, "Internal");
        app.click("#describe-snapshot");
        app.fill("#field-description", "a < b & c");
        app.submit("description was saved");
        assertThat(guest.virsh("snapshot-current")).contains("<description>a &lt; b &amp; c</description>");
        String second = write(guest, 1);

        app.click("#revert-snapshot");
        app.submit("back at the snapshot");
        awaitTree(app, ">" + AWKWARD + "*", AWKWARD + ">before-revert-1");
        guest.awaitShell();
        assertThat(guest.shell(CHECKSUM)).isEqualTo(first).isNotEqualTo(second);

        select(app, "before-revert-1");
        app.click("#revert-snapshot");
        app.click("#field-keep");
        app.submit("back at the snapshot");
        awaitTree(app, ">" + AWKWARD, AWKWARD + ">before-revert-1*");
        guest.awaitShell();
        assertThat(guest.shell(CHECKSUM)).isEqualTo(second);

        select(app, AWKWARD);
        app.click("#delete-snapshot");
        app.click("#field-children");
        app.submit("2 snapshots were deleted");
        assertThat(guest.virsh("snapshot-list", "--name")).isBlank();
    }

    private static String snapshotExternallyAndMerge(App app, LabHost host, LabGuest guest) throws IOException {
        Path precious = host.write("precious.txt", "keep me");
        Path lower = host.folder().resolve("lower, one.qcow2");
        Path upper = host.folder().resolve("upper.qcow2");
        Path memory = host.folder().resolve("snapped.memory");
        guest.shell(
                "(while true; do dd if=/dev/urandom of=/dev/vda bs=64k seek=512 count=8 oflag=direct 2>/dev/null; sleep 0.1; done &)");

        begin(app, "with-memory", "External: disks and memory");
        app.fill("#field-overlay-vda", lower.toString());
        app.fill("#field-memory", precious.toString());
        app.click("#submit");
        app.awaitText("#form-problem", precious + " exists");
        assertThat(precious).hasContent("keep me");
        app.fill("#field-memory", memory.toString());
        app.submit("was taken");
        assertThat(memory).isNotEmptyFile();
        assertImage(guest, lower);
        write(guest, 2);

        begin(app, "quiesced", "External: disks only");
        app.fill("#field-overlay-vda", upper.toString());
        app.click("#field-quiesce");
        app.submit("was taken");
        assertThat(GuestSteps.awaitJob(app, "was taken")).endsWith("--disk-only --atomic --quiesce");
        assertImage(guest, upper);
        awaitTree(app, ">with-memory", "with-memory>quiesced*");
        write(guest, 3);

        select(app, "with-memory");
        String before = guest.shell(CHECKSUM);
        app.click("#delete-snapshot");
        app.submit("was deleted");
        awaitTree(app, ">quiesced*");
        assertImage(guest, upper);
        assertThat(guest.shell(CHECKSUM)).isEqualTo(before);

        take(app, "last", "External: disks only");
        String data = write(guest, 4);
        select(app, "quiesced");
        app.click("#delete-snapshot");
        app.click("#field-children");
        app.submit("2 snapshots were deleted");
        assertThat(List.of(lower, upper)).noneMatch(Files::exists);
        assertThat(guest.shell(CHECKSUM)).isEqualTo(data);
        return data;
    }

    /** Fills one mebibyte with random data, and gives the checksum of all of them. */
    private static String write(LabGuest guest, int mebibyte) {
        guest.shell(
                "dd if=/dev/urandom of=/dev/vda bs=64k count=16 seek=" + mebibyte * 16 + " oflag=direct conv=fsync");
        return guest.shell(CHECKSUM);
    }

    private static void assertImage(LabGuest guest, Path image) {
        assertThat(List.of(guest.virsh("domblklist"), guest.virsh("domblklist", "--inactive")))
                .allMatch(disks -> disks.strip().endsWith(image.toString()));
    }

    private static String qemuImg(LabHost host, String... words) {
        return Commands.output(host.asOwner(
                Stream.concat(Stream.of("qemu-img"), Stream.of(words)).toList()));
    }
}
