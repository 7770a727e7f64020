package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.TextArea;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.SlowDisk;
import org.virtloom.ui.machine.detail.DetailTab;

/** Backups through the window, of a guest that writes all the while. */
@LabTest
@Tag("backups")
class RealBackupsTest {
    @TempDir
    Path home;

    @Test
    void aGuestBootsFromAFullAndAnIncrementalBackupWithFailuresBetweenThem(LabHost host) throws IOException {
        Path folder = host.folder().resolve("it's a & <b>");
        try (LabGuest guest = LabGuest.define(host, "kept").boot();
                App app = App.connectedTo(home, host.uri())) {
            GuestWriter writer = GuestWriter.start(guest);
            BackupSteps.open(app, "kept");
            app.click("#back-up");
            app.fill("#field-folder", folder.toString());
            app.awaitText("#checks", "could not read");
            app.click("#submit");
            app.awaitText("#form-problem", "cannot write to " + folder);
            assertThat(checkpoints(guest)).isEmpty();
            Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
            app.submit();
            BackupSteps.awaitEnd(app, "Wrote", "The next backup can be incremental");
            Path full = files(folder).get(0);

            // What is written here is lost if the next backup starts from one that did not finish.
            writer.assertIntact();
            cancelOneAndFailAnother(app, host, guest, folder);
            writer.assertIntact();

            String blocks = guest.shell("echo $(($(wc -c </tmp/all) / 16384))");
            String sum = guest.shell("dd if=/tmp/all bs=16k count=" + blocks + " 2>/dev/null | md5sum");
            app.click("#back-up");
            app.click("#field-disk-vdb");
            BackupSteps.start(app, "The earlier file that a restore needs is there");
            BackupSteps.awaitEnd(app, "Wrote", "incremental.qcow2");
            BackupSteps.awaitCheckpoints(app, "Incremental vda Complete", "Full vda Complete");
            assertThat(files(folder).get(1))
                    .satisfies(file -> assertThat(Files.size(file)).isLessThan(Files.size(full)));
            writer.assertIntact();

            app.click("#restore-backup");
            String commands = App.onFx(app.<TextArea>find("#restore-commands")::getText);
            app.click("Close");
            Commands.output(host.asOwner(List.of("sh", "-c", commands)));
            assertThat(Commands.run(host.asOwner(List.of("sh", "-c", commands))).status())
                    .as("a second restore to the same file")
                    .isNotZero();
            deleteCheckpoints(app, guest);
            assertThat(files(folder)).hasSize(3);

            guest.virsh("destroy");
            app.awaitText("#backups-page", "only running machines");
            try (LabGuest restored = LabGuest.define(host, "restored")) {
                Commands.output(
                        "mv", files(folder).get(2).toString(), restored.disk().toString());
                assertThat(restored.boot().shell("dd if=/dev/vda bs=16k count=" + blocks + " 2>/dev/null | md5sum"))
                        .isEqualTo(sum);
            }
        }
    }

    @Test
    void aRevertWaitsUntilTheCheckpointsAreGone(LabHost host) throws IOException {
        Path folder = host.folder().resolve("reverted");
        Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
        try (LabGuest guest = LabGuest.define(host, "rewound").boot();
                App app = App.connectedTo(home, host.uri())) {
            guest.virsh("snapshot-create-as", "early");
            BackupSteps.open(app, "rewound");
            backUp(app, folder, "full.qcow2");
            backUp(app, folder, "incremental.qcow2");

            app.click("#protection-page .left-pill");
            SnapshotSteps.select(app, "early");
            app.click("#revert-snapshot");
            app.awaitText("#checks", "2 checkpoints");
            assertThat(app.isEnabled("#submit")).isFalse();
            SnapshotSteps.cancel(app);
            assertThat(guest.virsh("domstate")).isEqualTo("running");

            // The mark that an external revert would leave; this daemon makes no such revert.
            JobSteps.behindItsBack(app, "rewound", (driver, domain) -> new Checkpoints(driver).markForRevert(domain));
            assertThat(checkpoints(guest))
                    .hasSize(2)
                    .allSatisfy(name ->
                            assertThat(guest.virsh("checkpoint-dumpxml", name)).contains("followed by a revert"));
            guest.virsh("checkpoint-delete", checkpoints(guest).get(0), "--children");
            app.click("#revert-snapshot");
            app.click("#field-keep");
            app.awaitText("#checks", "No other machine");
            app.submit("back at the snapshot");

            guest.virsh("checkpoint-create-as", "forgotten");
            guest.virsh("checkpoint-delete", "forgotten", "--metadata");
            app.click("#revert-snapshot");
            app.click("#field-keep");
            app.awaitText("#checks", "No other machine");
            app.click("#submit");
            app.awaitText("#form-problem", "qemu-img bitmap --remove");
        }
    }

    private static void backUp(App app, Path folder, String ending) {
        app.click("#back-up");
        app.fill("#field-folder", folder.toString());
        BackupSteps.start(app, "are free");
        BackupSteps.awaitEnd(app, "Wrote", ending);
    }

    private static void cancelOneAndFailAnother(App app, LabHost host, LabGuest guest, Path folder) throws IOException {
        List<String> checkpoints = checkpoints(guest);
        List<Path> files = files(folder);
        try (SlowDisk slow = SlowDisk.plugInto(host, guest)) {
            app.showTab(DetailTab.DISKS);
            app.awaitText("#disks", "vdb");
            app.showTab(DetailTab.SNAPSHOTS);
            startEndless(app);
            assertThat(checkpoints(guest)).hasSize(2);
            app.click("#backup-run #abort-job");
            BackupSteps.awaitEnd(app, "Cancelled", "Its checkpoint was deleted");
            assertThat(checkpoints(guest)).isEqualTo(checkpoints);
            assertThat(files(folder)).isEqualTo(files);

            startEndless(app);
            slow.fail();
            BackupSteps.awaitEnd(app, "The backup failed", "Its checkpoint was deleted");
            assertThat(checkpoints(guest)).isEqualTo(checkpoints);
            assertThat(files(folder)).isEqualTo(files);
        }
    }

    private static void startEndless(App app) {
        app.click("#back-up");
        BackupSteps.start(app, "Every backup copies all of vdb");
        app.awaitText("#backup-run", "Incremental backup of kept", " % of 64 GiB");
        BackupSteps.awaitCheckpoints(app, "vda, vdb Running", "Full vda Complete");
    }

    private static void deleteCheckpoints(App app, LabGuest guest) {
        assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                .contains("\"backup-2");
        app.click("Full");
        app.click("#delete-checkpoint");
        app.click("#field-children");
        app.submit();
        app.awaitText("#backups-page", "No checkpoints");
        assertThat(checkpoints(guest)).isEmpty();
        assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                .doesNotContain("\"backup-2");
    }

    private static List<String> checkpoints(LabGuest guest) {
        return guest.virsh("checkpoint-list", "--name").lines().toList();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted(Comparator.comparing(file -> file.toString().replace("-restored", "-z")))
                    .toList();
        }
    }
}
