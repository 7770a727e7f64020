package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Bytes;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;

/**
 * Checks what a change to snapshots would write against what was seen of the host. libvirt makes none of these checks.
 *
 * @param advice of the domain whose snapshots change
 */
public record SnapshotChecks(UUID domain, SnapshotAdvice advice, StorageMap storage, List<Checkpoint> checkpoints) {
    /** Why a new snapshot's files cannot be written; empty when they can. */
    public static Optional<String> fileObstacle(NewSnapshot snapshot, StorageMap storage) {
        Optional<String> taken = snapshot.files().stream()
                .filter(file -> storage.volume(file).isPresent())
                .findFirst()
                .map(file -> Messages.get("snapshots.refused.exists", file));
        // libvirt refuses an overlay that exists, but writes over whatever is in a memory file's place.
        return taken.or(() -> snapshot.memory()
                .map(MemoryFile::path)
                .filter(file -> storage.folderOf(file).isEmpty())
                .map(file -> Messages.get(
                        "snapshots.refused.unseen",
                        file,
                        storage.whyUnreadable(file).orElse(""))));
    }

    /** What a block job does to the machine's own snapshots. */
    public static Optional<Finding> ofBlockJob(SnapshotAdvice advice, BlockPlan plan) {
        List<String> ruined = advice.ruinedBy(plan).stream().map(Snapshot::name).toList();
        return ruined.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Verdict.WARNING,
                        Messages.get("snapshots.check.ruins", Listing.of(ruined)),
                        Messages.get("snapshots.check.ruinsFix")));
    }

    /** Deleting an external snapshot commits its overlays into the images that it froze. */
    public List<Finding> ofDeletion(Deletion deletion) {
        List<Snapshot> merged = deletion.merged();
        List<Finding> findings = new ArrayList<>();
        for (Snapshot snapshot : merged) {
            for (Snapshot.Disk disk : snapshot.disks()) {
                List<String> others = Stream.concat(
                                users(disk.target(), disk.image()).stream(), looseOverlays(disk.image()).stream())
                        .toList();
                findings.add(writing(disk.target(), disk.image(), others, Messages.get("snapshots.check.deleteFix")));
                room(disk).ifPresent(findings::add);
            }
            if (!snapshot.memoryFile().isEmpty() && !advice.revertsExternal()) {
                findings.add(
                        Finding.of(Verdict.NOTE, Messages.get("snapshots.check.memoryStays", snapshot.memoryFile())));
            }
        }
        return Finding.worstFirst(findings);
    }

    /** An internal revert rewrites the snapshot's images. An external one deletes the present overlays, unless they are {@code kept}. */
    public List<Finding> ofRevert(Snapshot snapshot, boolean kept) {

        List<Finding> findings = new ArrayList<>();
        for (Snapshot.Disk disk : snapshot.disks()) {
            if (!snapshot.isExternal() || !kept) {
                String image = snapshot.isExternal() ? advice.activeImage(disk.target()) : disk.image();
                Finding ofMachines = writing(
                        disk.target(), image, users(disk.target(), image), Messages.get("snapshots.check.revertFix"));
                // Every merge on the Block jobs tab leaves such an overlay behind, and that must not bar the way back.
                List<String> loose = looseOverlays(image);
                if (loose.isEmpty() || !ofMachines.is(Verdict.PASS)) {
                    findings.add(ofMachines);
                }
                if (!loose.isEmpty()) {
                    findings.add(new Finding(
                            Verdict.WARNING,
                            Messages.get("blocks.check.overlays", HostPaths.fileName(image), Listing.of(loose)),
                            Messages.get("blocks.check.overlaysFix")));
                }
            }
        }
        inTheWayOf(snapshot).ifPresent(findings::add);
        // libvirt stops the guest before it finds that a file is missing.
        Stream.concat(advice.imagesOf(snapshot).stream(), Stream.of(snapshot.memoryFile()))
                .filter(file -> HostPaths.isFile(file) && storage.lacks(file))
                .forEach(file ->
                        findings.add(Finding.of(Verdict.BLOCKER, Messages.get("snapshots.check.missing", file))));
        return Finding.worstFirst(findings);
    }

    // QEMU loads no snapshot into an image with a checkpoint, and libvirt learns that only after stopping the guest.
    private Optional<Finding> inTheWayOf(Snapshot snapshot) {
        long count = checkpoints.stream()
                .filter(each -> each.disks().stream()
                        .anyMatch(disk -> snapshot.disk(disk).isPresent()))
                .count();
        return snapshot.isExternal() || count == 0
                ? Optional.empty()
                : Optional.of(new Finding(
                        Verdict.BLOCKER,
                        Messages.count("snapshots.check.checkpoints", count),
                        Messages.get("snapshots.check.checkpointsFix")));
    }

    private Finding writing(String target, String image, List<String> others, String fix) {
        if (image.isEmpty()) {
            return Finding.of(Verdict.WARNING, Messages.get("snapshots.check.unrecorded", target));
        }
        String name = HostPaths.fileName(image);
        if (!others.isEmpty()) {
            return new Finding(Verdict.BLOCKER, Messages.get("blocks.check.shared", name, Listing.of(others)), fix);
        }
        List<String> unseen = storage.untraceable().stream()
                .filter(use -> !use.domain().equals(domain))
                .map(ImageUse::who)
                .distinct()
                .toList();
        if (!unseen.isEmpty()) {
            return new Finding(
                    Verdict.WARNING,
                    Messages.get("blocks.check.untraceable", name, Listing.of(unseen)),
                    Messages.get("blocks.check.untraceableFix"));
        }
        return storage.folderOf(image).filter(StorageMap.Folder::networked).isPresent()
                ? Finding.of(Verdict.WARNING, Messages.get("blocks.check.otherHosts", name))
                : Finding.of(Verdict.PASS, Messages.get("snapshots.check.unshared", name));
    }

    private List<String> users(String target, String image) {
        return storage.usersOf(image).stream()
                .filter(use -> isForeign(use, target))
                .map(ImageUse::who)
                .distinct()
                .toList();
    }

    // What a change does to the machine's own snapshots is the advice's to say.
    private List<String> looseOverlays(String image) {
        Set<String> own = advice.tree().all().stream()
                .flatMap(Snapshot::allDisks)
                .flatMap(disk -> Stream.concat(disk.chain().stream(), disk.overlays().stream()))
                .collect(Collectors.toSet());
        return storage.unattachedOverlaysOf(image).stream()
                .map(Volume::path)
                .filter(path -> own.stream().noneMatch(overlay -> storage.isSame(overlay, path)))
                .toList();
    }

    // Another disk of the same machine is as easily ruined as another machine's.
    private boolean isForeign(ImageUse use, String target) {
        return !use.domain().equals(domain)
                || (!use.isSnapshot() && !storage.isSame(use.chain().get(0), advice.activeImage(target)));
    }

    private Optional<Finding> room(Snapshot.Disk disk) {
        long data = disk.overlays().stream()
                .flatMap(overlay -> storage.volume(overlay).stream())
                .mapToLong(overlay -> overlay.size().allocation())
                .sum();
        long needed = storage.volume(disk.image())
                .map(base -> Math.min(data, base.size().capacity() - base.size().allocation()))
                .orElse(data);
        return storage.folderOf(disk.image())
                .filter(folder -> needed > folder.freeBytes())
                .map(folder -> new Finding(
                        Verdict.WARNING,
                        Messages.get("blocks.check.room", Bytes.words((double) needed), Bytes.words((double)
                                folder.freeBytes())),
                        Messages.get("blocks.check.roomFix")));
    }
}
