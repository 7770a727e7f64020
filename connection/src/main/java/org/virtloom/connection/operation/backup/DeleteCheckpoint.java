package org.virtloom.connection.operation.backup;

import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Deletes a checkpoint. The files of its backup stay. */
public record DeleteCheckpoint(Host host, Domain machine, Checkpoint seen, Checkpoint.Removal removal)
        implements Operation<Checkpoint, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("backups.delete.title", seen.name(), machine.name()),
                seen.deleteCommand(host.uri(), machine, removal));
    }

    @Override
    public Checked<Checkpoint> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(
                now.state().isActive() || removal.metadataOnly(), "machine-off", Text.of("backups.delete.stopped"));
        return Checked.of(RunningBackup.idleCheckpoint(steps, now, seen));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Checkpoint now) {
        new Checkpoints(steps.driver()).delete(machine, now.name(), removal).join();
        return Outcome.succeeded(Text.of("backups.delete.done"));
    }
}
