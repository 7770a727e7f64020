package org.virtloom.connection.operation.backup;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/** A backup's files, and its unconfirmed checkpoint. Both are empty for another program's backup. */
public record RunningBackup(List<String> files, Optional<String> checkpoint) {

    /** How far the times of files and a job's duration may disagree. */
    private static final int SLACK_SECONDS = 5;

    /** Whether Virtloom created the files before the backup began. libvirt then keeps them even after a failure. */
    boolean hasManifest() {
        return !files.isEmpty()
                && files.stream()
                        .allMatch(file ->
                                BackupName.ofFile(HostPaths.fileName(file)).isPresent());
    }

    /** Whether the machine's last job result shows that this backup succeeded. The result does not name its backup. */
    boolean isProvenBy(Steps steps, Domain machine, DomainJob result) {
        if (!result.succeeded() || result.operation() != DomainJob.Operation.BACKUP) {
            return false;
        }
        Optional<String> mark = files.stream()
                .limit(1)
                .flatMap(file -> BackupName.ofFile(HostPaths.fileName(file))
                        .map(name -> HostPaths.folder(file) + "/" + name.file(BackupName.PENDING))
                        .stream())
                .findFirst();
        StorageMap storage = new ImageSurvey(steps.driver())
                .look(Stream.concat(files.stream(), mark.stream()).collect(Collectors.toSet()))
                .join();
        if (!files.stream().allMatch(file -> storage.volume(file).isPresent())) {
            return false;
        }
        // libvirt removes the files that it made itself for a backup that fails.
        if (!hasManifest()) {
            return true;
        }
        List<Checkpoint> all =
                new Checkpoints(steps.driver()).listIfOffered(machine).join();
        Optional<Checkpoint> own = all.stream()
                .filter(each -> checkpoint.equals(Optional.of(each.name())))
                .findFirst();
        if (own.isPresent() != checkpoint.isPresent()
                || own.filter(known -> !known.descendants(all).isEmpty()).isPresent()) {
            return false;
        }
        long began = own.map(known -> known.createdMillis() / 1000)
                .or(() -> mark.flatMap(storage::volume).map(Volume::changedSeconds))
                .orElse(0L);
        long ended = files.stream()
                .flatMap(file -> storage.volume(file).stream())
                .mapToLong(Volume::changedSeconds)
                .max()
                .orElse(0);
        // Some storage does not report exact file times.
        return ended == 0 ? own.isPresent() : Math.abs(ended - began - result.elapsedMillis() / 1000) <= SLACK_SECONDS;
    }

    /** Stops with a blocker if a backup is running, or the checkpoint was deleted or replaced. */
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
