package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.util.Subscription;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.job.DomainJob;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.DomainJobNews;
import org.virtloom.ui.fleet.MachineViewModel;

/** Domain jobs in the drawer, on the built-in driver. */
@Tag("jobs")
@Tag("slow")
class DomainJobsTest {
    private static final String STALL = "<sim:fail job='save-stall' at='50'/>";

    @TempDir
    Path home;

    @Test
    void ourOwnSaveGetsProgressAndCancelInItsOneRow() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", "", STALL))) {
            app.select("web");
            app.menu("machine", "save");
            JobSteps.awaitJob(app, 1, "RUNNING", "50 % of 64 MiB");
            app.click("#abort-job");
            JobSteps.awaitJob(app, 1, "CANCELLED");
            app.awaitText("#machines", "Running");
        }
    }

    @Test
    void aFormMakesWayOnceItsJobShowsProgress() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", "", STALL))) {
            app.select("web");
            GuestSteps.choose(app, "state-file", "save-to-file");
            app.fill("#field-path", "/images/web.save");
            app.submit();
            app.click("#abort-job");
            JobSteps.awaitJob(app, 1, "CANCELLED");
        }
    }

    @Test
    void anotherProgramsJobIsFoundAndARefusalToAbortIsTold() throws IOException {
        try (App app = JobSteps.simulate(
                home,
                JobSteps.domain("web", "", STALL + "<sim:fail job='abort'>QEMU does not answer</sim:fail>"),
                JobSteps.domain("db", "", "<sim:fail job='dump-stall' at='25'/>"))) {
            CompletableFuture<Done> save = save(app);
            JobSteps.awaitJob(app, 1, "RUNNING Save web", "50 %");
            app.click("#abort-job");
            JobSteps.awaitJob(app, 1, "RUNNING", "The job continues", "QEMU does not answer");
            app.click("#abort-job");
            JobSteps.awaitJob(app, 1, "CANCELLED Save web", "Cancelled");
            assertThat(save).isCompletedExceptionally();

            JobSteps.behindItsBack(
                    app, "db", (driver, domain) -> driver.call(new DomainCoreDump(Refs.to(domain), "/db.core", 0, 0)));
            JobSteps.awaitJob(app, 2, "RUNNING Dump the memory of db", "25 %");
            assertThat(app.isEnabled("#abort-job")).isFalse();
            app.robot.interact(JobSteps.machine(app, "db").host()::disconnect);
            JobSteps.awaitJob(app, 2, "the job continues on the host");
        }
    }

    @Test
    void aClaimedJobGetsNoRowUntilTheClaimEnds() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", "", STALL))) {
            MachineViewModel web = JobSteps.machine(app, "web");
            List<DomainJob> told = new CopyOnWriteArrayList<>();
            Subscription claim = App.onFx(() -> {
                app.services().fleet().domainJobs().listen(new DomainJobNews.Listener() {
                    @Override
                    public void read(MachineViewModel machine, DomainJob job) {
                        told.add(job);
                    }

                    @Override
                    public void ended(MachineViewModel machine, DomainJob result) {
                        told.add(result);
                    }
                });
                return app.services()
                        .domainJobs()
                        .claim(web.host(), web.domain().uuid(), DomainJob.Operation.SAVE);
            });
            save(app);
            Waits.eventually(() -> assertThat(told).hasSizeGreaterThan(2).allMatch(DomainJob::isRunning));
            assertThat(JobSteps.jobs(app)).isEmpty();
            app.robot.interact(claim::unsubscribe);
            JobSteps.awaitJob(app, 1, "RUNNING Save web");
        }
    }

    private static CompletableFuture<Done> save(App app) {
        return JobSteps.behindItsBack(
                app, "web", (driver, domain) -> driver.call(new DomainManagedSave(Refs.to(domain))));
    }
}
