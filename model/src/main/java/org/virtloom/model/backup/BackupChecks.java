package org.virtloom.model.backup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Checks a plan against what was seen of the host. {@code bytesByDisk} has the most that a disk's copy can take. */
public record BackupChecks(BackupPlan plan, Map<String, Long> bytesByDisk, StorageMap storage) {
    /** The files whose folders have to be read. */
    public static Set<String> filesOfInterest(BackupPlan plan) {
        return Stream.concat(plan.files().stream(), plan.earlierFiles().stream())
                .collect(Collectors.toSet());
    }

    /** A chain's images may overlap, so this is an upper bound. Disks with an image of unknown size are left out. */
    public static Map<String, Long> bytesByDisk(List<BackingChain> chains, Map<String, ImageSize> sizes) {
        Map<String, Long> bytes = new HashMap<>();
        for (BackingChain chain : chains) {
            List<ImageSize> known = chain.layers().stream()
                    .flatMap(layer -> Stream.ofNullable(sizes.get(layer.source())))
                    .toList();
            if (known.size() == chain.layers().size()) {
                bytes.put(
                        chain.target(),
                        Math.min(
                                known.get(0).capacity(),
                                known.stream().mapToLong(ImageSize::allocation).sum()));
            }
        }
        return bytes;
    }

    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(destination());
        plan.base().ifPresent(base -> findings.addAll(startingFrom(base)));
        targets(BackupDisk::mirrored)
                .ifPresent(disks -> findings.add(new Finding(
                        "block-job",
                        Verdict.BLOCKER,
                        Text.of("backups.check.blockJob", disks),
                        Text.of("backups.check.blockJobFix"))));
        targets(BackupDisk::encrypted)
                .ifPresent(disks -> findings.add(
                        Finding.of("encrypted", Verdict.WARNING, Text.of("backups.check.encrypted", disks))));
        targets(disk -> !disk.tracksChanges() && !disk.readOnly())
                .ifPresent(disks -> findings.add(new Finding(
                        "untracked",
                        Verdict.NOTE,
                        Text.of("backups.check.untracked", disks),
                        Text.of("backups.check.untrackedFix"))));
        targets(disk -> HostPaths.folder(disk.source()).equals(plan.folder()))
                .ifPresent(disks ->
                        findings.add(Finding.of("beside-disk", Verdict.NOTE, Text.of("backups.check.beside", disks))));
        return Finding.worstFirst(findings);
    }

    private List<Finding> destination() {
        String first = plan.files().get(0);
        Optional<String> taken = plan.files().stream()
                .filter(file -> storage.volume(file).isPresent())
                .findFirst();
        if (taken.isPresent()) {
            return List.of(Finding.of("file-exists", Verdict.BLOCKER, Text.of("backups.refused.exists", taken.get())));
        }
        return List.of(storage.folderOf(first)
                .map(folder -> room(folder.freeBytes()))
                .orElseGet(() -> new Finding(
                        "folder-unread",
                        Verdict.UNKNOWN,
                        Text.of("backups.check.folderUnread", plan.folder()),
                        storage.whyUnreadable(first).orElse(Text.NONE))));
    }

    private Finding room(long free) {
        if (!plan.disks().stream().map(BackupDisk::target).allMatch(bytesByDisk::containsKey)) {
            return Finding.of("space-unknown", Verdict.UNKNOWN, Text.of("backups.check.roomUnknown", new Size(free)));
        }
        long most = bytes(disk -> true);
        Text figures = Text.of("backups.check.room", new Size(most), new Size(free));
        if (most <= free) {
            return Finding.of("space-enough", Verdict.PASS, figures);
        }
        return bytes(disk -> !plan.isIncremental(disk)) <= free
                ? new Finding("space-tight", Verdict.UNKNOWN, figures, Text.of("backups.check.roomIncremental"))
                : new Finding("space-short", Verdict.WARNING, figures, Text.of("backups.check.roomFix"));
    }

    private List<Finding> startingFrom(Checkpoint base) {
        if (plan.disks().stream().noneMatch(plan::isIncremental)) {
            return List.of(new Finding(
                            "no-base",
                            Verdict.BLOCKER,
                            Text.of("backups.check.noBase", base.name()),
                            Text.of("backups.check.takeFull"))
                    .fixedBy(Fix.Option.FULL_BACKUP.of()));
        }
        List<Finding> findings = new ArrayList<>();
        if (!plan.toRecord().reachesFullBackup()) {
            findings.add(new Finding(
                            "foreign-checkpoint",
                            Verdict.WARNING,
                            Text.of("backups.check.foreign"),
                            Text.of("backups.check.foreignFix"))
                    .fixedBy(Fix.Option.FULL_BACKUP.of()));
        }
        List<String> missing = plan.earlierFiles().stream()
                .filter(file -> storage.volume(file).isEmpty())
                .map(HostPaths::fileName)
                .toList();
        if (!missing.isEmpty()) {
            findings.add(new Finding(
                            "earlier-backups-missing",
                            Verdict.WARNING,
                            Text.of("backups.check.missing", Listing.of(missing)),
                            Text.of("backups.check.missingFix"))
                    .fixedBy(Fix.Option.FULL_BACKUP.of()));
        } else if (findings.isEmpty()) {
            findings.add(Finding.of(
                    "earlier-backups-present",
                    Verdict.PASS,
                    Text.count("backups.check.earlier", plan.earlierFiles().size())));
        }
        targets(disk -> disk.tracksChanges() && !plan.isIncremental(disk))
                .ifPresent(disks ->
                        findings.add(Finding.of("uncovered", Verdict.NOTE, Text.of("backups.check.uncovered", disks))));
        // QEMU does not count what a revert changes, and nothing tells of one by another program.
        if (plan.disks().stream()
                .flatMap(disk -> storage.usersOf(disk.source()).stream())
                .anyMatch(ImageUse::isSnapshot)) {
            findings.add(Finding.of("reverted", Verdict.NOTE, Text.of("backups.check.reverted"))
                    .fixedBy(Fix.Option.FULL_BACKUP.of()));
        }
        return findings;
    }

    private long bytes(Predicate<BackupDisk> which) {
        return plan.disks().stream()
                .filter(which)
                .mapToLong(disk -> bytesByDisk.getOrDefault(disk.target(), 0L))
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
