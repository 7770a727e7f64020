package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/**
 * Plans the move of some disks of a machine that is shut off to another pool of its host.
 *
 * @param storage has the whole host
 */
public record PoolMove(UUID machine, List<MachineFile> files, Set<String> disks, Pool pool, StorageMap storage) {
    /** The files to copy. A backing image is not moved if another machine may use it. */
    public List<FileCopy> copies() {
        Set<String> taken = new HashSet<>(storage.namesIn(pool.name()));
        return files.stream()
                .filter(file -> disks.contains(file.disk())
                        && !HostPaths.folder(file.path()).equals(pool.path()))
                .filter(file -> file.kind() != MachineFile.Kind.BASE || isOnlyOurs(file.path()))
                .map(file -> FileCopy.of(
                        file,
                        FilePlaces.numbered(pool.path(), HostPaths.fileName(file.path()))
                                .filter(path -> taken.add(HostPaths.fileName(path)))
                                .findFirst()
                                .orElse(""),
                        storage))
                .toList();
    }

    public List<Finding> findings() {
        List<FileCopy> copies = copies();
        List<Finding> found = new ArrayList<>();
        for (String disk : new TreeSet<>(disks)) {
            Optional<MachineFile> top = files.stream()
                    .filter(file ->
                            file.kind() == MachineFile.Kind.DISK && file.disk().equals(disk))
                    .findFirst();
            if (top.isEmpty()) {
                found.add(blocker("disk-unfit", Text.of("migration.pool.unfitDisk", disk)));
            } else if (HostPaths.folder(top.get().path()).equals(pool.path())) {
                found.add(blocker("disk-there", Text.of("migration.pool.there", disk, pool.name())));
            }
        }
        copies.forEach(copy -> obstacle(copy).ifPresent(found::add));
        long free = storage.folderOf(pool.path() + "/any")
                .map(StorageMap.Folder::freeBytes)
                .orElse(pool.availableBytes());
        long needed = FileCopy.bytesOf(copies);
        found.add(
                needed > free
                        ? blocker(
                                "space-short",
                                Text.of("migration.pool.short", pool.name(), new Size(free), new Size(needed)))
                        : MigrationFinding.SPACE_ENOUGH.of(pool.name(), new Size(free), new Size(needed)));
        return found;
    }

    private Optional<Finding> obstacle(FileCopy copy) {
        String path = copy.file().path();
        // A file that is already in the new pool would still name the old path in its header.
        List<Text> others = Stream.concat(
                        storage.holdersOf(path).stream()
                                .filter(use -> !use.domain().equals(machine))
                                .map(ImageUse::who),
                        files.stream()
                                .filter(file -> HostPaths.folder(file.path()).equals(pool.path()))
                                .filter(file -> storage.volume(file.path())
                                        .map(Volume::backing)
                                        .equals(Optional.of(path)))
                                .map(file -> Text.verbatim(file.path())))
                .distinct()
                .toList();
        if (!others.isEmpty()) {
            return Optional.of(blocker("image-in-use", Text.of("migration.pool.shared", path, Listing.of(others))));
        }
        return FileChecks.obstacleToCopying(copy, storage, pool.name());
    }

    private boolean isOnlyOurs(String base) {
        return storage.folderOf(base).filter(StorageMap.Folder::networked).isEmpty()
                && storage.unattachedOverlaysOf(base).stream()
                        .allMatch(overlay ->
                                files.stream().anyMatch(file -> file.path().equals(overlay.path())))
                && storage.usersOf(base).stream().allMatch(use -> use.domain().equals(machine));
    }

    private static Finding blocker(String id, Text text) {
        return Finding.of(id, Verdict.BLOCKER, text);
    }
}
