package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the snapshots whose images were written to after they were taken. libvirt reverts to those too, and reports
 * success.
 */
final class BrokenSnapshots {
    private final SnapshotImages images;
    private final Set<String> writtenNow = new HashSet<>();
    private final Map<String, List<Snapshot>> takenOf = new HashMap<>();
    private final Map<String, Set<String>> mergedInto = new HashMap<>();

    private BrokenSnapshots(SnapshotImages images) {
        this.images = images;
        images.writableDisks()
                .forEach(target -> writtenNow.add(images.present(target).get(0)));
        for (Snapshot snapshot : images.tree().all()) {
            for (Snapshot.Disk disk : snapshot.disks()) {
                takenOf.computeIfAbsent(disk.image(), unused -> new ArrayList<>())
                        .add(snapshot);
                noteMerges(disk);
            }
        }
    }

    static List<Snapshot> among(SnapshotImages images) {
        return images.tree().all().stream()
                .filter(new BrokenSnapshots(images)::isBroken)
                .toList();
    }

    // If two images are now adjacent but are not in a snapshot's record, the images between them were merged into the
    // lower one.
    private void noteMerges(Snapshot.Disk disk) {
        List<String> now = images.present(disk.target());
        List<String> then = Stream.concat(
                        disk.overlays().stream().filter(now::contains).limit(1), images.recorded(disk).stream())
                .toList();
        for (int level = 1; level < now.size(); level++) {
            int upper = then.indexOf(now.get(level - 1));
            if (upper >= 0 && then.indexOf(now.get(level)) > upper + 1) {
                mergedInto
                        .computeIfAbsent(now.get(level), unused -> new HashSet<>())
                        .add(then.get(upper + 1));
            }
        }
    }

    private boolean isBroken(Snapshot snapshot) {
        return snapshot.markedBroken()
                || snapshot.disks().stream()
                        .anyMatch(disk -> isFlattened(snapshot, disk)
                                || images.frozen(snapshot, disk).stream()
                                        .anyMatch(image -> wasWritten(image, snapshot, disk)));
    }

    /** Whether the image that holds an internal snapshot has lost its backing files. */
    private boolean isFlattened(Snapshot snapshot, Snapshot.Disk disk) {
        List<String> now = images.present(disk.target());
        return !snapshot.isExternal()
                && images.isActive()
                && disk.chain().size() > 1
                && !now.isEmpty()
                && now.get(now.size() - 1).equals(disk.image());
    }

    private boolean wasWritten(String image, Snapshot snapshot, Snapshot.Disk disk) {
        return writtenNow.contains(image)
                || !images.recorded(disk).containsAll(mergedInto.getOrDefault(image, Set.of()))
                || takenOf.getOrDefault(image, List.of()).stream()
                        .anyMatch(other ->
                                isLater(other, snapshot) && !(image.equals(disk.image()) && joinedAfter(disk, other)));
    }

    private boolean isLater(Snapshot one, Snapshot other) {
        return one.createdSeconds() == other.createdSeconds()
                ? images.tree().lineage(one).skip(1).anyMatch(other::equals)
                : one.createdSeconds() > other.createdSeconds();
    }

    // A revert adds an overlay to a disk that the snapshot left out. libvirt names the overlay after the time.
    private static boolean joinedAfter(Snapshot.Disk disk, Snapshot other) {
        return disk.overlays().stream()
                .limit(1)
                .map(overlay -> overlay.substring(overlay.lastIndexOf('.') + 1))
                .anyMatch(suffix -> suffix.matches("\\d{10}") && Long.parseLong(suffix) >= other.createdSeconds());
    }
}
