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
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Bytes;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;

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
                        Verdict.BLOCKER,
                        Messages.get("backups.check.blockJob", disks),
                        Messages.get("backups.check.blockJobFix"))));
        targets(BackupDisk::encrypted)
                .ifPresent(disks ->
                        findings.add(Finding.of(Verdict.WARNING, Messages.get("backups.check.encrypted", disks))));
        targets(disk -> !disk.tracksChanges() && !disk.readOnly())
                .ifPresent(disks -> findings.add(new Finding(
                        Verdict.NOTE,
                        Messages.get("backups.check.untracked", disks),
                        Messages.get("backups.check.untrackedFix"))));
        targets(disk -> HostPaths.folder(disk.source()).equals(plan.folder()))
                .ifPresent(
                        disks -> findings.add(Finding.of(Verdict.NOTE, Messages.get("backups.check.beside", disks))));
        return Finding.worstFirst(findings);
    }

    private List<Finding> destination() {
        String first = plan.files().get(0);
        Optional<String> taken = plan.files().stream()
                .filter(file -> storage.volume(file).isPresent())
                .findFirst();
        if (taken.isPresent()) {
            return List.of(Finding.of(Verdict.BLOCKER, Messages.get("backups.refused.exists", taken.get())));
        }
        return List.of(storage.folderOf(first)
                .map(folder -> room(folder.freeBytes()))
                .orElseGet(() -> new Finding(
                        Verdict.UNKNOWN,
                        Messages.get("backups.check.folderUnread", plan.folder()),
                        storage.whyUnreadable(first).orElse(""))));
    }

    private Finding room(long free) {
        if (!plan.disks().stream().map(BackupDisk::target).allMatch(bytesByDisk::containsKey)) {
            return Finding.of(Verdict.UNKNOWN, Messages.get("backups.check.roomUnknown", Bytes.words((double) free)));
        }
        long most = bytes(disk -> true);
        String figures = Messages.get("backups.check.room", Bytes.words((double) most), Bytes.words((double) free));
        if (most <= free) {
            return Finding.of(Verdict.PASS, figures);
        }
        return bytes(disk -> !plan.isIncremental(disk)) <= free
                ? new Finding(Verdict.UNKNOWN, figures, Messages.get("backups.check.roomIncremental"))
                : new Finding(Verdict.WARNING, figures, Messages.get("backups.check.roomFix"));
    }

    private List<Finding> startingFrom(Checkpoint base) {
        if (plan.disks().stream().noneMatch(plan::isIncremental)) {
            return List.of(new Finding(
                    Verdict.BLOCKER,
                    Messages.get("backups.check.noBase", base.name()),
                    Messages.get("backups.check.takeFull")));
        }
        List<Finding> findings = new ArrayList<>();
        if (!plan.toRecord().reachesFullBackup()) {
            findings.add(new Finding(
                    Verdict.WARNING, Messages.get("backups.check.foreign"), Messages.get("backups.check.foreignFix")));
        }
        List<String> missing = plan.earlierFiles().stream()
                .filter(file -> storage.volume(file).isEmpty())
                .map(HostPaths::fileName)
                .toList();
        if (!missing.isEmpty()) {
            findings.add(new Finding(
                    Verdict.WARNING,
                    Messages.get("backups.check.missing", Listing.of(missing)),
                    Messages.get("backups.check.missingFix")));
        } else if (findings.isEmpty()) {
            findings.add(Finding.of(
                    Verdict.PASS,
                    Messages.count("backups.check.earlier", plan.earlierFiles().size())));
        }
        targets(disk -> disk.tracksChanges() && !plan.isIncremental(disk))
                .ifPresent(disks ->
                        findings.add(Finding.of(Verdict.NOTE, Messages.get("backups.check.uncovered", disks))));
        // QEMU does not count what a revert changes, and nothing tells of one by another program.
        if (plan.disks().stream()
                .flatMap(disk -> storage.usersOf(disk.source()).stream())
                .anyMatch(ImageUse::isSnapshot)) {
            findings.add(Finding.of(Verdict.NOTE, Messages.get("backups.check.reverted")));
        }
        return findings;
    }

    private long bytes(Predicate<BackupDisk> which) {
        return plan.disks().stream()
                .filter(which)
                .mapToLong(disk -> bytesByDisk.getOrDefault(disk.target(), 0L))
                .sum();
    }

    private Optional<String> targets(Predicate<BackupDisk> which) {
        return Optional.of(plan.disks().stream()
                        .filter(which)
                        .map(BackupDisk::target)
                        .toList())
                .filter(found -> !found.isEmpty())
                .map(Listing::of);
    }
}
