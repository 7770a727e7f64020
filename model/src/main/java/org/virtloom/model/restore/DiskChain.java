package org.virtloom.model.restore;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.platform.HostPaths;

/**
 * The files that make up one disk of a backup, oldest first.
 *
 * @param source where the disk was; empty if that is not known
 * @param capacity 0 if it is not known
 */
public record DiskChain(String target, String source, String format, long capacity, List<Layer> layers) {
    /** The length of a file for which none was recorded. */
    public static final long UNKNOWN_LENGTH = -1;

    /**
     * One file, by its whole path.
     *
     * @param base what its header must name as its backing file. It is absent for an increment of the first release,
     *     whose header names the live disk and must be replaced
     */
    public record Layer(Backup.File file, Optional<String> base) {}

    public static DiskChain of(BackupSet set, Backup.Disk disk) {
        return new DiskChain(
                disk.target(),
                disk.source(),
                disk.format(),
                disk.capacity(),
                set.chain(disk).stream()
                        .map(each -> new Layer(located(set, each.file()), Optional.of(each.base())))
                        .toList());
    }

    public static List<DiskChain> allOf(BackupSet set, Backup backup) {
        return backup.disks().stream().map(disk -> of(set, disk)).toList();
    }

    /** The chains of a backup that the first release of Virtloom made. */
    public static List<DiskChain> allOf(BackupRecord record) {
        return record.disks().stream()
                .map(disk -> new DiskChain(
                        disk,
                        "",
                        "qcow2",
                        0,
                        record.chain(disk).stream()
                                .map(part -> new Layer(
                                        new Backup.File(HostPaths.normal(part.path()), UNKNOWN_LENGTH, ""),
                                        part.full() ? Optional.of("") : Optional.empty()))
                                .toList()))
                .toList();
    }

    /** The same file, named by its whole path. */
    public static Backup.File located(BackupSet set, Backup.File file) {
        return new Backup.File(set.path(file.name()), file.bytes(), file.sha256());
    }

    public String top() {
        return layers.get(layers.size() - 1).file().name();
    }

    /** The name of the missing manifest, if the chain does not reach a full backup. */
    public Optional<String> lostManifest() {
        return layers.get(0).base().flatMap(BackupName::ofFile).map(name -> name.file(BackupName.MANIFEST));
    }

    /** The total size of the files whose lengths were recorded. */
    public long bytes() {
        return layers.stream()
                .mapToLong(layer -> Math.max(0, layer.file().bytes()))
                .sum();
    }
}
