package org.virtloom.connection.operation.backup;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Marks an unconfirmed backup as complete, unless a file is missing. libvirt removes the files of a failed backup. */
public record ConfirmBackup(Host host, Domain machine, Checkpoint seen) implements Operation<Checkpoint, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine, Text.of("backups.confirm.title", seen.name()), seen.confirmCommand(host.uri(), machine));
    }

    @Override
    public Checked<Checkpoint> inspect(Steps steps) {
        Checkpoint now = RunningBackup.idleCheckpoint(steps, machine, seen);
        steps.require(seen.is(BackupRecord.State.UNCONFIRMED), "not-unconfirmed", Text.of("backups.confirm.needless"));
        List<String> missing = new ArrayList<>(now.backup().orElseThrow().ownFiles());
        missing.removeAll(
                new Backups(steps.driver()).present(List.copyOf(missing)).join());
        steps.require(missing.isEmpty(), "file-missing", Text.of("backups.confirm.missing", Listing.of(missing)));
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Checkpoint now) {
        if (!now.is(BackupRecord.State.COMPLETE)) {
            new Checkpoints(steps.driver())
                    .mark(machine, now.name(), BackupRecord.State.COMPLETE)
                    .join();
        }
        return Outcome.succeeded(Text.of("backups.fate.confirmed"));
    }
}
