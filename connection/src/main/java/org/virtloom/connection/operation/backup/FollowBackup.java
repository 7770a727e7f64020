package org.virtloom.connection.operation.backup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/**
 * Monitors a backup that was found running. If Virtloom started it earlier, its checkpoint is updated at the end too.
 */
public record FollowBackup(Host host, Domain machine, RunningBackup backup) implements Operation<Domain, Done> {
    /** Empty when no backup is running. */
    public static HostQuery<Optional<FollowBackup>> find(Host host, Domain machine) {
        return driver -> new DomainJobs(driver).current(machine, Priority.USER).thenCompose(found -> {
            if (found.filter(job -> job.isRunning() && job.operation() == DomainJob.Operation.BACKUP)
                    .isEmpty()) {
                return completedFuture(Optional.empty());
            }
            CompletableFuture<Set<String>> files = host.endpoint().readOnly()
                    ? completedFuture(Set.of())
                    : new Backups(driver).filesBeingWritten(Refs.to(machine));
            return files.thenCombine(
                    new Checkpoints(driver).listIfOffered(machine),
                    (written, checkpoints) ->
                            Optional.of(new FollowBackup(host, machine, identify(written, checkpoints))));
        });
    }

    @Override
    public Optional<ExpectedEvents> follows() {
        return Optional.of(ExpectedEvents.OF_BACKUP);
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                        machine,
                        Text.named("domainjobs.title", DomainJob.Operation.BACKUP, machine.name()),
                        DomainJob.virshCommand(host.uri(), machine))
                .alongside();
    }

    /** The backup may have ended by now, and then only its checkpoint is updated. */
    @Override
    public Checked<Domain> inspect(Steps steps) {
        return Checked.of(steps.machine(machine));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        // The next steps read the host's current state, so a lost connection need not restart the operation.
        steps.beginChanging();
        return new BackupFollower(steps, host, now, backup).unwatchedSoFar().follow();
    }

    private static RunningBackup identify(Set<String> written, List<Checkpoint> checkpoints) {
        for (Checkpoint checkpoint : checkpoints) {
            List<String> own = checkpoint.backup().map(BackupRecord::ownFiles).orElse(List.of());
            if (checkpoint.is(BackupRecord.State.UNCONFIRMED) && written.equals(Set.copyOf(own))) {
                return new RunningBackup(own, Optional.of(checkpoint.name()));
            }
        }
        return new RunningBackup(List.of(), Optional.empty());
    }
}
