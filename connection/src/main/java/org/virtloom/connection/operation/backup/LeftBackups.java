package org.virtloom.connection.operation.backup;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlanner;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.Text;

/**
 * Cleans up a machine's interrupted backups. One that is known to be complete gets its manifest, and any other is
 * deleted.
 */
record LeftBackups(Steps steps, BackupFiles files, Domain machine) {
    /** Whether a folder has any interrupted backups. It must have been read for this machine alone. */
    static boolean anyIn(BackupSet folder) {
        return !names(folder).isEmpty();
    }

    /** No backup of the machine may be running. Returns a message about what was done. */
    Text settle(BackupSet folder) {
        if (LiveCopy.hasAgent(steps, machine)) {
            LiveCopy.thaw(steps, machine);
        }
        List<Checkpoint> checkpoints =
                new Checkpoints(steps.driver()).listIfOffered(machine).join();
        List<Text> done = new ArrayList<>();
        for (BackupName name : names(folder)) {
            Optional<Backup> begun = folder.unfinished().stream()
                    .filter(backup -> backup.name().equals(name))
                    .findFirst();
            Optional<Checkpoint> checkpoint = checkpoints.stream()
                    .filter(each -> begun.filter(backup -> BackupPlanner.isOf(each, backup, folder))
                            .isPresent())
                    .findFirst();
            if (folder.backups().stream().anyMatch(backup -> backup.name().equals(name))) {
                files.deleteAll(name, Set.of(name.file(BackupName.PENDING)));
            } else if (begun.filter(backup -> isWhole(folder, backup, checkpoint))
                    .isPresent()) {
                checkpoint
                        .filter(known -> known.is(BackupRecord.State.UNCONFIRMED))
                        .ifPresent(known -> new Checkpoints(steps.driver())
                                .mark(machine, known.name(), BackupRecord.State.COMPLETE)
                                .join());
                files.finish(
                        begun.get(),
                        checkpoint
                                .filter(known -> known.is(BackupRecord.State.UNCONFIRMED))
                                .map(known -> Text.of("backups.left.confirmed", known.name()))
                                .orElse(Text.NONE));
                done.add(Text.of("backups.left.finished", name.id()));
            } else {
                checkpoint.ifPresent(known -> forget(steps, machine, known));
                files.deleteAll(name, folder.files());
                done.add(Text.of("backups.left.deleted", name.id()));
            }
        }
        return Text.sentences(done);
    }

    /** Deletes the checkpoints that were made with these backups of a folder. */
    static void forgetCheckpoints(Steps steps, Domain machine, BackupSet folder, List<Backup> backups) {
        new Checkpoints(steps.driver())
                .listIfOffered(machine).join().stream()
                        .filter(checkpoint ->
                                backups.stream().anyMatch(backup -> BackupPlanner.isOf(checkpoint, backup, folder)))
                        .forEach(checkpoint -> forget(steps, machine, checkpoint));
    }

    /** Deletes a checkpoint. If QEMU is not running or has lost the bitmap, only libvirt's metadata is deleted. */
    private static void forget(Steps steps, Domain machine, Checkpoint checkpoint) {
        Checkpoints checkpoints = new Checkpoints(steps.driver());
        Futures.recover(
                        checkpoints.delete(machine, checkpoint.name(), new Checkpoint.Removal(false, false)),
                        refusal -> true,
                        () -> Futures.orElse(
                                checkpoints.delete(machine, checkpoint.name(), new Checkpoint.Removal(false, true)),
                                refusal -> refusal.is(ErrorCode.NO_CHECKPOINT),
                                Done.DONE))
                .join();
        steps.keepAlso(Text.of("backups.deletedCheckpoint", checkpoint.name()));
    }

    private boolean isWhole(BackupSet folder, Backup backup, Optional<Checkpoint> checkpoint) {
        if (!folder.missing(backup).isEmpty()
                || checkpoint.isEmpty() != backup.checkpoint().isEmpty()) {
            return false;
        }
        if (checkpoint
                .filter(known -> !known.is(BackupRecord.State.UNCONFIRMED))
                .isPresent()) {
            return checkpoint.get().is(BackupRecord.State.COMPLETE);
        }
        RunningBackup was = new RunningBackup(folder.diskPaths(backup), checkpoint.map(Checkpoint::name));
        return machine.state().isActive()
                && was.isProvenBy(
                        steps,
                        machine,
                        Futures.orElse(
                                        new DomainJobs(steps.driver()).completed(machine),
                                        refusal -> true,
                                        DomainJob.NONE)
                                .join());
    }

    private static List<BackupName> names(BackupSet folder) {
        return Stream.of(
                        folder.backups().stream().map(Backup::name),
                        folder.unfinished().stream().map(Backup::name),
                        folder.unreadable().keySet().stream()
                                .filter(name -> !folder.files().contains(name.file(BackupName.MANIFEST))))
                .flatMap(Function.identity())
                .filter(name -> folder.files().contains(name.file(BackupName.PENDING)))
                .distinct()
                .sorted(Comparator.comparing(BackupName::time))
                .toList();
    }
}
