package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Waits;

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
    void anIncrementalBackupFollowsAFullOneAndOutlivesItsCheckpoint() throws IOException {
        try (App app = open(QCOW2 + RAW, "")) {
            app.awaitText("#backups-page", "No checkpoints");
            app.click("#back-up");
            app.awaitText(".dialog-pane", "needs the checkpoint of a complete one");
            app.fill("#field-folder", "images");
            app.awaitText(".dialog-pane", "absolute path");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-folder", "/images/");
            BackupSteps.start(app, "Every backup copies all of vdb");
            BackupSteps.awaitEnd(app, "Wrote /images/web-vda-", "/images/web-vdb-");

            app.click("#back-up");
            app.click("#field-disk-vda");
            app.awaitText("#checks", "covers none of the chosen disks");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#fix-full-backup");
            Waits.await().until(() -> app.isEnabled("#submit"));
            app.choose("#field-kind", "Incremental");
            app.click("#field-disk-vdb");
            app.awaitText(".dialog-pane", "Choose at least one disk");
            app.click("#field-disk-vda");
            BackupSteps.start(app, "The earlier file");
            BackupSteps.awaitEnd(app, "incremental.qcow2");
            BackupSteps.awaitCheckpoints(app, "Incremental vda Complete", "Full vda, vdb Complete");

            app.click("Full");
            app.click("#delete-checkpoint");
            app.submit();
            BackupSteps.awaitCheckpoints(app, "Incremental vda Complete");
            app.click("#restore-backup");
            app.click("#copy-restore");
            assertThat(app.clipboard())
                    .containsPattern("rebase .*-full.qcow2 .*-incremental.qcow2")
                    .doesNotContain("vdb");
        }
    }

    @Test
    void noBackupThatDidNotFinishBecomesABase() throws IOException {
        try (App app = open(
                QCOW2,
                "<sim:fail job='backup-begin'>QEMU is busy</sim:fail>"
                        + "<sim:fail job='backup' at='40'>No space left on device</sim:fail>" + STALL
                        + "<sim:fail job='checkpoint-delete'>The bitmap is busy</sim:fail>")) {
            app.click("#back-up");
            app.click("#submit");
            app.awaitText("#form-problem", "QEMU is busy");
            app.submit();
            BackupSteps.awaitEnd(app, "No space left on device", "is marked as failed");

            app.click("#back-up");
            app.submit();
            app.awaitText("#backup-run", "Full backup of web", " % of ");
            BackupSteps.awaitCheckpoints(app, "Full vda Running", "Full vda Failed");
            assertThat(app.isEnabled("#back-up")).isFalse();
            assertThat(app.isEnabled("#delete-checkpoint")).isFalse();
            app.click("#backup-run #abort-job");
            BackupSteps.awaitEnd(app, "Cancelled", "Its checkpoint was deleted");
            BackupSteps.awaitCheckpoints(app, "Full vda Failed");
            assertThat(app.isEnabled("#restore-backup")).isFalse();
            assertThat(app.isEnabled("#confirm-backup")).isFalse();
            app.click("#back-up");
            app.awaitText(".dialog-pane", "needs the checkpoint of a complete one");
        }
    }

    @Test
    void aMachineThatStopsFailsItsBackup() throws IOException {
        try (App app = open(QCOW2, STALL)) {
            app.click("#back-up");
            app.submit();
            app.awaitText("#backup-run", " % of ");
            app.menu("file", "quit");
            app.awaitText(".dialog-pane", "stays unconfirmed");
            app.click(".dialog-pane .button:cancel");
            JobSteps.behindItsBack(app, "web", (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain))));
            BackupSteps.awaitEnd(app, "did not finish", "is marked as failed");
            app.awaitText("#backups-page", "only running machines");
            app.click("#delete-checkpoint");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#field-metadata");
            app.submit();
            app.awaitText("#backups-page", "No checkpoints");
        }
    }

    @Test
    void theBackupOfAnEarlierRunIsTakenOverOrConfirmedLater() throws IOException {
        try (App app = open(QCOW2, STALL)) {
            BackupPlan plan = new BackupPlan(
                    "web",
                    LocalDateTime.of(2020, 1, 2, 3, 4),
                    "/images",
                    BackupDisk.allOf(XmlParser.parseTrusted(JobSteps.domain("web", QCOW2, ""))),
                    Optional.empty(),
                    true);
            begin(app, plan).join();
            app.awaitText("#backup-run", "Back up web", " % of ");
            assertThatThrownBy(begin(app, plan)::join).hasMessageContaining("another job");
            app.click("#backup-run #abort-job");
            BackupSteps.awaitEnd(app, "Its checkpoint was deleted");

            // A checkpoint whose backup nobody saw end, and whose file is gone.
            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) -> driver.call(new CheckpointCreate(
                                    Refs.to(domain), plan.checkpointXml().orElseThrow(), 0)))
                    .join();
            app.click("#refresh-checkpoints");
            BackupSteps.awaitCheckpoints(app, "Unconfirmed");
            app.click("#confirm-backup");
            app.click("#submit");
            app.awaitText("#form-problem", "does not find " + plan.files().get(0));
            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) ->
                                    driver.call(new DomainBackupBegin(Refs.to(domain), plan.backupXml(), null)))
                    .join();
            Waits.await()
                    .until(() -> JobSteps.behindItsBack(
                                    app, "web", (driver, domain) -> new DomainJobs(driver).completed(domain))
                            .join()
                            .succeeded());
            app.submit();
            BackupSteps.awaitCheckpoints(app, "Complete");
        }
    }

    @Test
    void aRawDiskIsBackedUpWithoutACheckpoint() throws IOException {
        try (App app = open(RAW, "")) {
            app.click("#back-up");
            app.awaitText(".dialog-pane", "Incremental backups need a qcow2 disk");
            assertThat(app.shows("#field-checkpoint")).isFalse();
            BackupSteps.start(app, "move the disk to a qcow2 image");
            BackupSteps.awaitEnd(app, "Wrote /images/web-vdb-");
            app.awaitText("#backups-page", "No checkpoints");
        }
    }

    private App open(String disks, String faults) throws IOException {
        App app = JobSteps.simulate(home, JobSteps.domain("web", disks, faults));
        BackupSteps.open(app, "web");
        return app;
    }

    private static CompletableFuture<?> begin(App app, BackupPlan plan) {
        return JobSteps.behindItsBack(app, "web", (driver, domain) -> new Backups(driver).begin(domain, plan));
    }
}
