package org.virtloom.model.backup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;

/**
 * The backups in one folder.
 *
 * @param backups the finished ones, oldest first
 * @param unfinished those that have begun, and are still running or were interrupted
 * @param unreadable the reason for each manifest that cannot be used
 * @param files the names of all files in the folder
 */
public record BackupSet(
        String folder,
        List<Backup> backups,
        List<Backup> unfinished,
        Map<BackupName, Text> unreadable,
        Set<String> files) {
    public static BackupSet empty(String folder) {
        return new BackupSet(folder, List.of(), List.of(), Map.of(), Set.of());
    }

    public String path(String file) {
        return HostPaths.normal(folder + "/" + file);
    }

    /** A machine's backups, oldest first. */
    public List<Backup> of(UUID machine) {
        return backups.stream()
                .filter(backup -> backup.machine().equals(machine))
                .toList();
    }

    /** The backups that one plan or command made of a machine, oldest first. An empty id means the manual ones. */
    public List<Backup> series(UUID machine, String plan) {
        return of(machine).stream().filter(backup -> backup.plan().equals(plan)).toList();
    }

    /** The paths of the disk images that a backup itself wrote. */
    public List<String> diskPaths(Backup backup) {
        return backup.disks().stream().map(disk -> path(disk.file().name())).toList();
    }

    /** The copies that make up a disk, oldest first. The first is not a full one if the chain is broken. */
    public List<Backup.Disk> chain(Backup.Disk disk) {
        List<Backup.Disk> chain = new ArrayList<>(List.of(disk));
        for (Optional<Backup.Disk> below = baseOf(disk); below.isPresent(); below = baseOf(below.get())) {
            chain.add(0, below.get());
        }
        return chain;
    }

    /** The earlier backups without which this one cannot be restored, oldest first. */
    public List<Backup> neededBy(Backup backup) {
        Set<String> needed = backup.disks().stream()
                .flatMap(disk -> chain(disk).stream())
                .map(Backup.Disk::base)
                .collect(Collectors.toSet());
        return backups.stream()
                .filter(other -> other.disks().stream()
                        .anyMatch(disk -> needed.contains(disk.file().name())))
                .toList();
    }

    /** The later backups that cannot be restored without this one, oldest first. */
    public List<Backup> builtOn(Backup backup) {
        return of(backup.machine()).stream()
                .filter(other -> neededBy(other).contains(backup))
                .toList();
    }

    /** The files that a restore needs and that are not in the folder. The content of files is not checked. */
    public List<String> missing(Backup backup) {
        return Stream.concat(
                        backup.disks().stream().flatMap(disk -> missing(disk).stream()),
                        backup.attachments().stream()
                                .map(each -> each.file().name())
                                .filter(name -> !files.contains(name)))
                .distinct()
                .toList();
    }

    public List<String> missing(Backup.Disk disk) {
        List<Backup.Disk> chain = chain(disk);
        Stream<String> lostManifest =
                BackupName.ofFile(chain.get(0).base()).map(earlier -> earlier.file(BackupName.MANIFEST)).stream();
        return Stream.concat(
                        lostManifest,
                        chain.stream().map(each -> each.file().name()).filter(name -> !files.contains(name)))
                .toList();
    }

    private Optional<Backup.Disk> baseOf(Backup.Disk disk) {
        return BackupName.ofFile(disk.base())
                .flatMap(earlier -> backups.stream()
                        .filter(backup -> backup.name().equals(earlier))
                        .findFirst())
                .flatMap(backup -> backup.disks().stream()
                        .filter(each -> each.file().name().equals(disk.base()))
                        .findFirst());
    }
}
