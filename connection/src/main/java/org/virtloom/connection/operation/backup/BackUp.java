package org.virtloom.connection.operation.backup;

import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Backs a whole machine up into a folder of its host, whether it runs or not. */
public record BackUp(Host host, Domain machine, BackupRequest request) implements Operation<BackupPlan, Backup> {
    @Override
    public boolean isBackup() {
        return true;
    }

    @Override
    public Job.Description description() {
        Job.Description description = Job.Description.onMachine(machine, Text.of("backups.title", machine.name()), "");
        // A shut-off machine is locked, because starting it would corrupt the copy of its disks.
        return machine.state().isActive() ? description.alongside() : description;
    }

    @Override
    public boolean needsOwnConnection() {
        return !machine.state().isActive();
    }

    @Override
    public Checked<BackupPlan> inspect(Steps steps) {
        BackupSurvey survey = new BackupSurvey(steps, idleMachine(steps, machine), request);
        BackupPlan plan = survey.plan(host, Text.NONE);
        return Checked.of(
                plan,
                Stream.concat(
                                survey.findings(plan).stream(),
                                new Attachments(steps, host, survey.machine).findings().stream())
                        .toList());
    }

    @Override
    public Outcome<Backup> perform(Steps steps, BackupPlan checked) {
        steps.offerCancel("abort-job");
        BackupFiles files = new BackupFiles(steps, host, BackupPools.ensure(steps, checked.folder()));
        Domain now = steps.machine(machine);
        steps.require(
                now.state().isActive() == checked.running(),
                "state-changed",
                Text.of("backups.stateChanged", now.name()));
        boolean settles = LeftBackups.anyIn(checked.earlier());
        Text settled = settles ? new LeftBackups(steps, files, now).settle(checked.earlier()) : Text.NONE;
        BackupRun run = new BackupRun(steps, files, now);
        Outcome<Backup> outcome;
        try {
            outcome = run.make(settles ? new BackupSurvey(steps, now, request).plan(host, Text.NONE) : checked);
        } catch (CompletionException refused) {
            if (!Failures.of(refused).cause().is("backups.refused.bitmap")) {
                throw refused;
            }
            // Only QEMU knows that a crash has corrupted its dirty bitmap, so retry as a full backup.
            run.takeBack();
            outcome = run.make(new BackupSurvey(steps, now, request).plan(host, Text.of("backups.refused.bitmap")));
        }
        return outcome.withText(Text.sentences(outcome.text(), settled));
    }

    /** Reads the machine, and stops if it is busy. A machine that does not respond counts as busy. */
    static Domain idleMachine(Steps steps, Domain seen) {
        Domain now = steps.machine(seen);
        boolean busy = now.state().isActive()
                && Futures.orElse(
                                new DomainJobs(steps.driver()).current(now, Priority.USER),
                                LibvirtException::isUnsupported,
                                Optional.of(DomainJob.NONE))
                        .join()
                        .map(DomainJob::isRunning)
                        .orElse(true);
        steps.require(!busy, "machine-busy", Text.of("backups.refused.busy"));
        return now;
    }
}
