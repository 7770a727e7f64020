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
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/**
 * Checks the files that a snapshot operation would write against the host's storage. libvirt makes none of these
 * checks.
 *
 * @param advice of the domain whose snapshots change
 */
public record SnapshotChecks(UUID domain, SnapshotAdvice advice, StorageMap storage, List<Checkpoint> checkpoints) {
    /** Why a new snapshot's files cannot be written; empty when they can. */
    public static Optional<Text> fileObstacle(NewSnapshot snapshot, StorageMap storage) {
        Optional<Text> taken = snapshot.files().stream()
                .filter(file -> storage.volume(file).isPresent())
                .findFirst()
                .map(file -> Text.of("snapshots.refused.exists", file))
                .or(() -> snapshot.files().stream()
                        .flatMap(file -> storage.usersOf(file).stream())
                        .findFirst()
                        .map(use -> Text.of("lifecycle.file.used", use.who())));
        // libvirt refuses an existing overlay, but overwrites any file at the path of the memory file.
        return taken.or(() -> snapshot.memory()
                .map(MemoryFile::path)
                .filter(file -> storage.folderOf(file).isEmpty())
                .map(file -> Text.of(
                        "snapshots.refused.unseen",
                        file,
                        storage.whyUnreadable(file).orElse(Text.NONE))));
    }

    /** What a block job does to the machine's own snapshots. */
    public static Optional<Finding> ofBlockJob(SnapshotAdvice advice, BlockPlan plan) {
        List<String> ruined = advice.ruinedBy(plan).stream().map(Snapshot::name).toList();
        return ruined.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        "breaks-snapshots",
                        Verdict.WARNING,
                        Text.of("snapshots.check.ruins", Listing.of(ruined)),
                        Text.of("snapshots.check.ruinsFix")));
    }

    /** Deleting an external snapshot commits its overlays into the images that it froze. */
    public List<Finding> ofDeletion(Deletion deletion) {
        List<Snapshot> merged = deletion.merged();
        List<Finding> findings = new ArrayList<>();
        for (Snapshot snapshot : merged) {
            for (Snapshot.Disk disk : snapshot.disks()) {
                List<Text> others = Stream.concat(
                                users(disk.target(), disk.image()).stream(),
                                looseOverlays(disk.image()).stream().map(Text::verbatim))
                        .toList();
                findings.add(writing(disk.target(), disk.image(), others, Text.of("snapshots.check.deleteFix"))
                        .fixedBy(Fix.Option.RECORD_ONLY.of(), !others.isEmpty()));
                room(disk).ifPresent(findings::add);
            }
            if (!snapshot.memoryFile().isEmpty() && !advice.revertsExternal()) {
                findings.add(Finding.of(
                        "memory-stays", Verdict.NOTE, Text.of("snapshots.check.memoryStays", snapshot.memoryFile())));
            }
        }
        return Finding.worstFirst(findings);
    }

    /**
     * An internal revert rewrites the snapshot's images. An external one deletes the present overlays, unless they are
     * {@code kept}.
     */
    public List<Finding> ofRevert(Snapshot snapshot, boolean kept) {

        List<Finding> findings = new ArrayList<>();
        for (Snapshot.Disk disk : snapshot.disks()) {
            if (!snapshot.isExternal() || !kept) {
                String image = snapshot.isExternal() ? advice.activeImage(disk.target()) : disk.image();
                Finding ofMachines = writing(
                        disk.target(), image, users(disk.target(), image), Text.of("snapshots.check.revertFix"));
                // Every merge on the Block jobs tab leaves such an overlay behind, and that must not block a revert.
                List<String> loose = looseOverlays(image);
                if (loose.isEmpty() || !ofMachines.is(Verdict.PASS)) {
                    findings.add(ofMachines);
                }
                if (!loose.isEmpty()) {
                    findings.add(new Finding(
                            "image-has-overlays",
                            Verdict.WARNING,
                            Text.of("blocks.check.overlays", HostPaths.fileName(image), Listing.of(loose)),
                            Text.of("blocks.check.overlaysFix")));
                }
            }
        }
        inTheWayOf(snapshot).ifPresent(findings::add);
        // libvirt stops the guest before it finds that a file is missing.
        Stream.concat(advice.imagesOf(snapshot).stream(), Stream.of(snapshot.memoryFile()))
                .filter(file -> HostPaths.isFile(file) && storage.lacks(file))
                .forEach(file -> findings.add(
                        Finding.of("file-missing", Verdict.BLOCKER, Text.of("snapshots.check.missing", file))));
        return Finding.worstFirst(findings);
    }

    // QEMU cannot load a snapshot in an image with a checkpoint, and libvirt notices only after stopping the guest.
    private Optional<Finding> inTheWayOf(Snapshot snapshot) {
        long count = checkpoints.stream()
                .filter(each -> each.disks().stream()
                        .anyMatch(disk -> snapshot.disk(disk).isPresent()))
                .count();
        return snapshot.isExternal() || count == 0
                ? Optional.empty()
                : Optional.of(new Finding(
                                "checkpoints",
                                Verdict.BLOCKER,
                                Text.of("snapshots.check.checkpoints", count),
                                Text.of("snapshots.check.checkpointsFix"))
                        .fixedBy(advice.isActive() ? Fix.Change.DELETE_CHECKPOINTS.of() : Fix.Change.START.of()));
    }

    private Finding writing(String target, String image, List<Text> others, Text fix) {
        if (image.isEmpty()) {
            return Finding.of("unrecorded", Verdict.WARNING, Text.of("snapshots.check.unrecorded", target));
        }
        String name = HostPaths.fileName(image);
        if (!others.isEmpty()) {
            return new Finding(
                    "image-shared", Verdict.BLOCKER, Text.of("blocks.check.shared", name, Listing.of(others)), fix);
        }
        List<Text> unseen = storage.untraceable().stream()
                .filter(use -> !use.domain().equals(domain))
                .map(ImageUse::who)
                .distinct()
                .toList();
        if (!unseen.isEmpty()) {
            return new Finding(
                    "untraceable",
                    Verdict.WARNING,
                    Text.of("blocks.check.untraceable", name, Listing.of(unseen)),
                    Text.of("blocks.check.untraceableFix"));
        }
        return storage.folderOf(image).filter(StorageMap.Folder::networked).isPresent()
                ? Finding.of("other-hosts", Verdict.WARNING, Text.of("blocks.check.otherHosts", name))
                : Finding.of("image-unshared", Verdict.PASS, Text.of("snapshots.check.unshared", name));
    }

    private List<Text> users(String target, String image) {
        return storage.usersOf(image).stream()
                .filter(use -> isForeign(use, target))
                .map(ImageUse::who)
                .distinct()
                .toList();
    }

    // SnapshotAdvice covers the effects on the machine's own snapshots, so their images are left out here.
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

    // Another disk of the same machine can be corrupted just like a disk of another machine.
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
                        "space-short",
                        Verdict.WARNING,
                        Text.of("blocks.check.room", new Size(needed), new Size(folder.freeBytes())),
                        Text.of("blocks.check.roomFix")));
    }
}
