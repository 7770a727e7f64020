package org.virtloom.model.backup;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * Chooses between an incremental and a full backup. If there is any doubt, it chooses a full one.
 *
 * @param checkpoints parents before their children
 * @param damaged the folder's files whose length is not the one in their manifest
 */
public record BackupPlanner(
        BackupRequest request,
        Domain machine,
        List<Source> sources,
        BackupSet earlier,
        List<Checkpoint> checkpoints,
        Set<String> damaged) {
    /**
     * With this limit a nightly backup is full once a week. One damaged file then loses at most a week, and old chains
     * can be deleted.
     */
    public static final int MOST_INCREMENTS = 6;

    private static final Duration MOST_AHEAD = Duration.ofMinutes(1);

    /**
     * A disk as it is now.
     *
     * @param chain its images, the active one first
     * @param bytes the largest size that its copy can have
     * @param stamp see {@link Backup.Disk}
     */
    public record Source(BackupDisk disk, List<String> chain, long capacity, long bytes, String stamp) {}

    /** The backup that the next one would build on. */
    public Optional<Backup> base() {
        List<Backup> series = earlier.series(machine.uuid(), request.plan());
        if (!isRunning()) {
            return series.stream().reduce((older, newer) -> newer);
        }
        return checkpoints.stream()
                .flatMap(checkpoint -> series.stream().filter(backup -> isOf(checkpoint, backup, earlier)))
                .reduce((older, newer) -> newer);
    }

    /** {@code forced} is usually empty. Otherwise it is a reason for a full backup that a failed attempt has shown. */
    public BackupPlan plan(Instant now, String host, Text forced) {
        BackupName name = freeName(now);
        Text obstacle = forced.isEmpty() ? obstacle(name) : forced;
        List<Backup.Disk> disks = new ArrayList<>();
        List<Text> reasons = new ArrayList<>();
        for (Source source : sources) {
            Text reason = obstacle.isEmpty() ? obstacle(source, base().orElseThrow()) : obstacle;
            reasons.add(reason);
            BackupDisk disk = source.disk();
            String base = reason.isEmpty()
                    ? base().flatMap(backup -> backup.disk(disk.target()))
                            .orElseThrow()
                            .file()
                            .name()
                    : "";
            disks.add(new Backup.Disk(
                    disk.target(),
                    disk.source(),
                    disk.format(),
                    source.capacity(),
                    new Backup.File(name.file(disk.target() + ".qcow2"), 0, ""),
                    base,
                    source.stamp()));
        }
        boolean full = !reasons.contains(Text.NONE);
        String checkpoint =
                isRunning() && sources.stream().anyMatch(source -> source.disk().tracksChanges())
                        ? checkpointFor(name)
                        : "";
        Backup.Consistency consistency =
                isRunning() || machine.managedSave() ? Backup.Consistency.CRASH : Backup.Consistency.SHUT_OFF;
        return new BackupPlan(
                earlier,
                new Backup(
                        name,
                        machine.uuid(),
                        machine.name(),
                        host,
                        request.plan(),
                        consistency,
                        checkpoint,
                        List.copyOf(disks),
                        List.of()),
                sources.stream().map(Source::disk).toList(),
                isRunning(),
                full || !isRunning() ? "" : base().orElseThrow().checkpoint(),
                full ? Text.sentences(reasons.stream().distinct().toList()) : Text.NONE);
    }

    /** Whether a checkpoint belongs to a backup in this very folder. It does not if the folder is a copy of another. */
    public static boolean isOf(Checkpoint checkpoint, Backup backup, BackupSet folder) {
        return checkpoint.name().equals(backup.checkpoint())
                && checkpoint.backup().map(BackupRecord::ownFiles).equals(Optional.of(folder.diskPaths(backup)));
    }

    private Text obstacle(BackupName name) {
        if (request.full()) {
            return Text.of("backups.full.asked");
        }
        if (earlier.of(machine.uuid()).isEmpty()) {
            return Text.of("backups.full.first");
        }
        if (base().isEmpty()) {
            return earlier.series(machine.uuid(), request.plan()).isEmpty()
                    ? Text.of("backups.full.otherSeries")
                    : Text.of("backups.full.noCheckpoint");
        }
        Backup base = base().get();
        if (!base.time().isBefore(name.time())) {
            return Text.of("backups.full.clock");
        }
        if (earlier.neededBy(base).size() >= MOST_INCREMENTS) {
            return Text.of("backups.full.long", MOST_INCREMENTS);
        }
        return isRunning() && checkpointOf(base).precedesRevert() ? Text.of("backups.full.reverted") : Text.NONE;
    }

    private Text obstacle(Source source, Backup base) {
        String target = source.disk().target();
        if (isRunning() && !source.disk().tracksChanges()) {
            return Text.of("backups.check.untracked", target);
        }
        Optional<Backup.Disk> before = base.disk(target).filter(disk -> disk.capacity() <= source.capacity());
        if (!isRunning()
                && before.filter(disk -> !disk.stamp().isEmpty()
                                && disk.stamp().equals(source.stamp())
                                && disk.source().equals(source.disk().source()))
                        .isEmpty()) {
            return Text.of("backups.full.shutOff");
        }
        // After a move, or a revert by another program, the image that was copied is no longer part of the disk's
        // chain.
        if (before.filter(disk -> source.chain().contains(disk.source())).isEmpty()
                || (isRunning() && !checkpointOf(base).canBase(target))) {
            return Text.of("backups.full.otherDisk", target);
        }
        List<String> lost = Stream.concat(
                        earlier.missing(before.get()).stream(),
                        earlier.chain(before.get()).stream()
                                .map(disk -> disk.file().name())
                                .filter(damaged::contains))
                .toList();
        return lost.isEmpty() ? Text.NONE : Text.of("backups.full.lost", Listing.of(lost));
    }

    private Checkpoint checkpointOf(Backup base) {
        return checkpoints.stream()
                .filter(checkpoint -> isOf(checkpoint, base, earlier))
                .findFirst()
                .orElseThrow();
    }

    // The time is part of the backup's name, so no other backup of the machine may have the same time.
    private BackupName freeName(Instant now) {
        Set<Instant> times = earlier.files().stream()
                .flatMap(file -> BackupName.ofFile(file).stream())
                .filter(name -> name.isOf(machine.uuid()))
                .map(BackupName::time)
                .collect(Collectors.toSet());
        // Backups in quick succession get times that are ahead of the clock. The next one must still come after them.
        Instant first = times.stream()
                .filter(time -> time.isAfter(now) && time.isBefore(now.plus(MOST_AHEAD)))
                .max(Comparator.naturalOrder())
                .orElse(now);
        return Stream.iterate(first, time -> time.plusSeconds(1))
                .map(time -> BackupName.of(machine.name(), machine.uuid(), time))
                .filter(name -> !times.contains(name.time())
                        && checkpoints.stream()
                                .noneMatch(checkpoint -> checkpoint.name().equals(checkpointFor(name))))
                .findFirst()
                .orElseThrow();
    }

    private static String checkpointFor(BackupName name) {
        return "backup-" + name.id();
    }

    private boolean isRunning() {
        return machine.state().isActive();
    }
}
