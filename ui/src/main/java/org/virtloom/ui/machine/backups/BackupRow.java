package org.virtloom.ui.machine.backups;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.machine.restore.Point;

/**
 * A row in a list of backups.
 *
 * @param set empty for a backup made by Virtloom's first release, which has no manifest
 * @param backup also empty for such a backup, and if the manifest cannot be read
 * @param bytes NaN if it is not known
 */
record BackupRow(
        HostViewModel host,
        State state,
        String machineName,
        Instant time,
        String folder,
        String kind,
        double bytes,
        String detail,
        Optional<BackupSet> set,
        Optional<BackupName> name,
        Optional<Backup> backup,
        Optional<Checkpoint> checkpoint) {
    /** What can be done with it. */
    enum State {
        COMPLETE,
        INCOMPLETE,
        UNFINISHED,
        UNREADABLE,
        DISKS_ONLY
    }

    /** With one machine's backups, {@code checkpoints} adds those that the first release made. */
    static List<BackupRow> of(
            HostViewModel host, List<BackupSet> sets, String machineName, List<Checkpoint> checkpoints) {
        List<BackupRow> rows = new ArrayList<>();
        for (BackupSet set : sets) {
            set.backups().forEach(backup -> rows.add(finished(host, set, backup)));
            set.unfinished()
                    .forEach(backup -> rows.add(new BackupRow(
                            host,
                            State.UNFINISHED,
                            backup.machineName(),
                            backup.time(),
                            set.folder(),
                            kind(backup.isFull()),
                            Double.NaN,
                            Messages.get("backups.row.unfinished"),
                            Optional.of(set),
                            Optional.of(backup.name()),
                            Optional.of(backup),
                            Optional.empty())));
            set.unreadable()
                    .forEach((name, why) -> rows.add(new BackupRow(
                            host,
                            State.UNREADABLE,
                            name.label(),
                            name.time(),
                            set.folder(),
                            "",
                            Double.NaN,
                            why.toString(),
                            Optional.of(set),
                            Optional.of(name),
                            Optional.empty(),
                            Optional.empty())));
        }
        for (Checkpoint checkpoint : checkpoints) {
            checkpoint
                    .backup()
                    .filter(recorded -> recorded.state() == BackupRecord.State.COMPLETE
                            && BackupName.ofFile(HostPaths.fileName(
                                            recorded.ownFiles().get(0)))
                                    .isEmpty())
                    .ifPresent(recorded -> rows.add(new BackupRow(
                            host,
                            State.DISKS_ONLY,
                            machineName,
                            Instant.ofEpochMilli(checkpoint.createdMillis()),
                            HostPaths.folder(recorded.ownFiles().get(0)),
                            kind(recorded.isFull()),
                            Double.NaN,
                            Messages.get("backups.row.old", Listing.of(recorded.ownFiles())),
                            Optional.empty(),
                            Optional.empty(),
                            Optional.empty(),
                            Optional.of(checkpoint))));
        }
        return rows;
    }

    /** Identifies the row, even after the list is reloaded. */
    List<Object> key() {
        return List.of(host, folder, name.map(BackupName::toString).orElse(""), time);
    }

    /** Empty unless its manifest is written. */
    Optional<Point> point() {
        return backup.filter(any -> state != State.UNFINISHED).map(known -> new Point(host, set.orElseThrow(), known));
    }

    private static BackupRow finished(HostViewModel host, BackupSet set, Backup backup) {
        List<String> missing = set.missing(backup);
        String contents = Stream.concat(
                        backup.disks().stream().map(Backup.Disk::target),
                        backup.attachments().stream().map(each -> Messages.of("backups.role", each.role())))
                .distinct()
                .collect(Collectors.joining(", "));
        String detail = missing.isEmpty()
                ? Messages.get(
                        "backups.row.contents",
                        backup.name().id(),
                        contents,
                        Messages.of("backups.consistency", backup.consistency()))
                : Messages.get("backups.row.missing", Listing.of(missing));
        return new BackupRow(
                host,
                missing.isEmpty() ? State.COMPLETE : State.INCOMPLETE,
                backup.machineName(),
                backup.time(),
                set.folder(),
                kind(backup.isFull()),
                (double) backup.bytes(),
                detail,
                Optional.of(set),
                Optional.of(backup.name()),
                Optional.of(backup),
                Optional.empty());
    }

    private static String kind(boolean full) {
        return full ? Messages.get("backups.kind.full") : Messages.get("backups.kind.incremental");
    }
}
