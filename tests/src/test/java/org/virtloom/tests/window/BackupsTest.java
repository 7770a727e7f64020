package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.OldBackups;
import org.virtloom.ui.host.pages.HostPage;

/** The Backups page on the built-in driver. */
@Tag("backups")
@Tag("slow")
class BackupsTest {
    private static final String QCOW2 =
            "<disk type='file'><driver type='qcow2'/><source file='/images/a.qcow2'/><target dev='vda'/></disk>";
    private static final String RAW =
            "<disk type='file'><driver type='raw'/><source file='/images/b.img'/><target dev='vdb'/></disk>";
    private static final String STALL = "<sim:fail job='backup-stall' at='50'/>";

    @TempDir
    Path home;

    @Test
    void anIncrementalBackupFollowsAFullOneAndOutlivesItsMachine() throws IOException {
        try (App app = open(QCOW2 + RAW, "")) {
            app.awaitText("#backups-page", "No backups");
            app.click("#back-up");
            app.fill("#field-folder", "images");
            app.awaitText(".dialog-pane", "absolute path");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-folder", "/images/");
            BackupSteps.start(app, "Every backup copies all of vdb", "It is the first");
            BackupSteps.awaitEnd(app, "Made a full backup", "/images");

            app.click("#back-up");
            app.click("#field-disk-vda");
            app.awaitText("#checks", "This backup will be full");
            app.click("#field-disk-vdb");
            app.awaitText(".dialog-pane", "Choose at least one disk");
            app.click("#field-disk-vda");
            BackupSteps.start(app, "will be incremental");
            BackupSteps.awaitEnd(app, "Made an incremental backup");
            BackupSteps.awaitRows(app, "#backups", "Incremental .* /images Complete", "Full .* /images Complete");
            assertThat(app.text("#backup-detail"))
                    .contains("vda, configuration")
                    .doesNotContain("vdb");

            app.menu("machine", "delete-machine");
            app.submit("Its storage was kept");
            new HostSteps(app).open(HostPage.BACKUPS);
            BackupSteps.awaitRows(
                    app, "#backups", "web \\(no longer exists\\) .* Incremental", "web \\(no longer exists\\) .* Full");
            app.click("Full");
            app.click("#delete-backup");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#field-also-later");
            app.submit("2 backups were deleted");
            app.awaitText("#all-backups", "No backups");
        }
    }

    @Test
    void noBackupThatDidNotFinishBecomesABase() throws IOException {
        try (App app = open(
                QCOW2,
                "<sim:fail job='backup-begin'>QEMU is busy</sim:fail>"
                        + "<sim:fail job='backup' at='40'>No space left on device</sim:fail>" + STALL
                        + "<sim:fail job='checkpoint-delete'>The bitmap is busy</sim:fail>")) {
            openForm(app);
            app.submit();
            BackupSteps.awaitEnd(app, "QEMU is busy");
            openForm(app);
            app.submit();
            BackupSteps.awaitEnd(app, "No space left on device", "is marked as failed");
            openForm(app);
            app.submit();
            app.awaitText("#backup-run", "Back up web", " % of ");
            assertThat(app.isEnabled("#back-up")).isFalse();
            BackupSteps.showCheckpoints(app);
            BackupSteps.awaitRows(app, "#checkpoints", "Full vda Running", "Full vda Failed");
            assertThat(app.isEnabled("#delete-checkpoint")).isFalse();
            BackupSteps.showBackups(app);
            app.click("#backup-run #abort-job");
            BackupSteps.awaitEnd(app, "Cancelled", "Its checkpoint was deleted");
            app.awaitText("#backups-page", "No backups");
            assertThat(app.isEnabled("#restore-backup")).isFalse();
            BackupSteps.showCheckpoints(app);
            BackupSteps.awaitRows(app, "#checkpoints", "Full vda Failed");
            assertThat(app.isEnabled("#confirm-backup")).isFalse();
            BackupSteps.showBackups(app);
            openForm(app);
            app.awaitText("#checks", "This backup will be full");
        }
    }

    @Test
    void aMachineThatStopsFailsItsBackupAndIsThenBackedUpWhileOff() throws IOException {
        try (App app = open(QCOW2, STALL)) {
            openForm(app);
            app.submit();
            app.awaitText("#backup-run", " % of ");
            app.menu("file", "quit");
            app.awaitText(".dialog-pane", "will finish or delete it");
            app.click(".dialog-pane .button:cancel");
            JobSteps.behindItsBack(app, "web", (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain))));
            BackupSteps.awaitEnd(app, "did not finish", "is marked as failed");
            BackupSteps.showCheckpoints(app);
            app.click("#delete-checkpoint");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#field-metadata");
            app.submit();
            app.awaitText("#checkpoints-page", "No checkpoints");
            BackupSteps.showBackups(app);
            openForm(app);
            app.submit();
            app.awaitText("#backup-detail", "The machine was shut off");
        }
    }

    @Test
    void theBackupOfTheFirstReleaseIsTakenOverOrConfirmedLater() throws IOException {
        String file = "/images/web-vda-20300102-030400-full.qcow2";
        try (App app = open(QCOW2, STALL)) {
            Supplier<CompletableFuture<?>> begin = () -> JobSteps.behindItsBack(
                    app, "web", (driver, domain) -> driver.call(OldBackups.begin(Refs.to(domain), file)));
            begin.get().join();
            app.awaitText("#backup-run", "Back up web", " % of ");
            assertThatThrownBy(begin.get()::join).hasMessageContaining("another job");
            app.click("#backup-run #abort-job");
            BackupSteps.awaitEnd(app, "Its checkpoint was deleted");

            // A checkpoint whose backup has an unknown outcome, and whose file is gone.
            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) ->
                                    driver.call(new CheckpointCreate(Refs.to(domain), OldBackups.checkpoint(file), 0)))
                    .join();
            BackupSteps.showCheckpoints(app);
            BackupSteps.awaitRows(app, "#checkpoints", "Unconfirmed");
            app.click("#confirm-backup");
            app.click("#submit");
            app.awaitText("#form-problem", "cannot find " + file);
            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) -> driver.call(new DomainBackupBegin(
                                    Refs.to(domain),
                                    OldBackups.begin(Refs.to(domain), file).backupXml(),
                                    null,
                                    0)))
                    .join();
            Waits.await()
                    .until(() -> JobSteps.behindItsBack(
                                    app, "web", (driver, domain) -> new DomainJobs(driver).completed(domain))
                            .join()
                            .succeeded());
            app.submit();
            BackupSteps.awaitRows(app, "#checkpoints", "Complete");
            BackupSteps.showBackups(app);
            BackupSteps.awaitRows(app, "#backups", "Full .* Disks only");
            app.click("#restore-backup");
            app.submit("Restored as");
        }
    }

    @Test
    void aRawDiskIsBackedUpWithoutACheckpointIntoANewFolder() throws IOException {
        try (App app = open(RAW, "")) {
            app.click("#back-up");
            app.awaitText("#field-folder", "/var/lib/libvirt/backups");
            BackupSteps.start(app, "move the disk to a qcow2 image");
            BackupSteps.awaitEnd(app, "Made a full backup");
            BackupSteps.awaitRows(app, "#backups", "/var/lib/libvirt/backups Complete");
            BackupSteps.showCheckpoints(app);
            app.awaitText("#checkpoints-page", "No checkpoints");
        }
    }

    @Test
    void aBackupIsRestoredBesideItsMachineAndAsOneDisk() throws IOException {
        try (App app = open(QCOW2, "")) {
            openForm(app);
            app.submit();
            BackupSteps.awaitEnd(app, "Made a full backup");
            for (String mode : List.of("One disk", "A new machine")) {
                app.click("#restore-backup");
                app.choose("#field-mode", mode);
                app.click("#wizard-next");
                app.awaitText("#restore-plan", "/images/");
                app.submit(mode.equals("One disk") ? "Restored as" : "is restored");
            }
            Waits.eventually(() -> assertThat(app.machines()).containsExactly("web", "web-restored"));
        }
    }

    private static void openForm(App app) {
        app.click("#back-up");
        app.fill("#field-folder", "/images");
    }

    private App open(String disks, String faults) throws IOException {
        App app = JobSteps.simulate(home, JobSteps.domain("web", disks, faults));
        BackupSteps.open(app, "web");
        return app;
    }
}
