package org.virtloom.model.backup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Checks a backup plan against the state of the host. */
public record BackupChecks(BackupPlan plan, List<BackupPlanner.Source> sources, StorageMap storage) {
    /**
     * An upper bound for the size of a copy, since images may overlap. It is the capacity if an image's size is
     * unknown.
     */
    public static long mostBytes(BackingChain chain, Map<String, ImageSize> sizes, long capacity) {
        return Math.min(
                capacity,
                chain.layers().stream()
                        .map(layer -> sizes.get(layer.source()))
                        .mapToLong(size -> size == null ? capacity : size.allocation())
                        .sum());
    }

    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(List.of(
                destination(),
                plan.whyFull().isEmpty()
                        ? Finding.of("incremental", Verdict.NOTE, Text.of("backups.check.incremental"))
                        : Finding.of(
                                "full", Verdict.NOTE, Text.sentences(Text.of("backups.check.full"), plan.whyFull()))));
        targets(BackupDisk::mirrored)
                .ifPresent(disks -> findings.add(new Finding(
                        "block-job",
                        Verdict.BLOCKER,
                        Text.of("backups.check.blockJob", disks),
                        Text.of("backups.check.blockJobFix"))));
        if (plan.running()) {
            targets(BackupDisk::encrypted)
                    .ifPresent(disks -> findings.add(
                            Finding.of("encrypted", Verdict.WARNING, Text.of("backups.check.encrypted", disks))));
            targets(disk -> !disk.tracksChanges() && !disk.readOnly())
                    .ifPresent(disks -> findings.add(new Finding(
                            "untracked",
                            Verdict.NOTE,
                            Text.of("backups.check.untracked", disks),
                            Text.of("backups.check.untrackedFix"))));
        } else {
            targets(disk -> !canBeCopied(disk))
                    .ifPresent(disks -> findings.add(
                            Finding.of("needs-running", Verdict.BLOCKER, Text.of("backups.check.needsRunning", disks))
                                    .fixedBy(Fix.Change.START.of())));
            if (plan.backup().consistency() == Backup.Consistency.CRASH) {
                findings.add(Finding.of("saved-state", Verdict.NOTE, Text.of("backups.check.saved")));
            }
        }
        targets(disk -> HostPaths.folder(disk.source()).equals(plan.folder()))
                .ifPresent(disks ->
                        findings.add(Finding.of("beside-disk", Verdict.NOTE, Text.of("backups.check.beside", disks))));
        return Finding.worstFirst(findings);
    }

    // libvirt detects the format when it copies. A guest could write a fake image header into its raw disk, and so make
    // libvirt read any file on the host.
    private boolean canBeCopied(BackupDisk disk) {
        return !disk.encrypted()
                && storage.volume(disk.source())
                        .filter(volume -> volume.path().startsWith("/")
                                && ImageHeader.of(volume, "").driverFormat().equals(disk.format()))
                        .isPresent();
    }

    private Finding destination() {
        String any = plan.earlier().path(BackupName.MANIFEST);
        return storage.folderOf(any)
                .map(folder -> room(folder.freeBytes()))
                .orElseGet(() -> storage.lacks(any)
                        ? Finding.of("new-folder", Verdict.NOTE, Text.of("backups.check.newFolder", plan.folder()))
                        : Finding.of("space-unknown", Verdict.NOTE, Text.of("backups.check.roomUnknown")));
    }

    private Finding room(long free) {
        if (free == 0) {
            return Finding.of("space-unknown", Verdict.NOTE, Text.of("backups.check.roomUnknown"));
        }
        long most = bytes(disk -> plan.running() || disk.isFull());
        Text figures = Text.of("backups.check.room", new Size(most), new Size(free));
        if (most <= free) {
            return Finding.of("space-enough", Verdict.PASS, figures);
        }
        return bytes(Backup.Disk::isFull) <= free
                ? new Finding("space-tight", Verdict.NOTE, figures, Text.of("backups.check.roomIncremental"))
                : new Finding("space-short", Verdict.WARNING, figures, Text.of("backups.check.roomFix"));
    }

    private long bytes(Predicate<Backup.Disk> which) {
        return sources.stream()
                .filter(source ->
                        plan.backup().disk(source.disk().target()).filter(which).isPresent())
                .mapToLong(BackupPlanner.Source::bytes)
                .sum();
    }

    private Optional<Text> targets(Predicate<BackupDisk> which) {
        return Optional.of(plan.disks().stream()
                        .filter(which)
                        .map(BackupDisk::target)
                        .toList())
                .filter(found -> !found.isEmpty())
                .map(Listing::of);
    }
}
