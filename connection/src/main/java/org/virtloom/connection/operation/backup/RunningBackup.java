package org.virtloom.connection.operation.backup;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;

/** A backup's files, and the checkpoint that waits for its outcome. Both are empty for another program's backup. */
public record RunningBackup(List<String> files, Optional<String> checkpoint) {

    /** It is a blocker if a backup is running, or the checkpoint has gone or was replaced. */
    static Checkpoint idleCheckpoint(Steps steps, Domain machine, Checkpoint seen) {
        steps.require(
                !new Backups(steps.driver()).isRunning(machine).join(),
                "backup-running",
                Text.of("backups.refused.running"));
        return sameCheckpoint(steps, machine, seen);
    }

    static Checkpoint sameCheckpoint(Steps steps, Domain machine, Checkpoint seen) {
        Optional<BackupRecord> confirmed = seen.backup().map(backup -> backup.in(BackupRecord.State.COMPLETE));
        return new Checkpoints(steps.driver())
                .find(machine, seen.name())
                .join()
                .filter(now -> now.createdMillis() == seen.createdMillis()
                        && (now.backup().equals(seen.backup()) || now.backup().equals(confirmed)))
                .orElseThrow(() -> new BlockedException("checkpoint-changed", Text.of("backups.changed", seen.name())));
    }
}
