package org.virtloom.model.snapshot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * What libvirt does when it deletes one snapshot with its data, and whether that ends well.
 *
 * <ul>
 *   <li>An internal snapshot is removed from its images, which a running machine must be writing to.
 *   <li>An external one that the current state descends from has its overlay merged into its frozen image. The
 *       current one must have no child, and any other exactly one.
 *   <li>Any other external one must have no child. Its frozen image is removed, if its parent is external too.
 * </ul>
 */
record DeletionRules(SnapshotImages images, boolean revertsExternal) {
    Optional<Text> obstacle(Snapshot snapshot) {
        if (!snapshot.isExternal()) {
            return images.moved(snapshot).stream()
                    .filter(disk -> images.isActive())
                    .findFirst()
                    .map(disk ->
                            Text.of("snapshots.cannot.deleteMoved", HostPaths.fileName(disk.image()), disk.target()));
        }
        boolean merges = merges(snapshot);
        return snapshot.disks().stream()
                .flatMap(disk -> (merges ? detached(disk) : Optional.<Text>empty()).stream())
                .findFirst()
                .or(() -> inTheWay(snapshot))
                .or(() -> snapshot.disks().stream()
                        .flatMap(disk ->
                                (merges ? mergeObstacle(snapshot, disk) : removalObstacle(snapshot, disk)).stream())
                        .findFirst());
    }

    DeletionRules after(Snapshot deleted) {
        Map<String, String> merged = new HashMap<>();
        if (deleted.isExternal() && merges(deleted)) {
            deleted.disks()
                    .forEach(disk -> images.overlayOn(disk).ifPresent(overlay -> merged.put(overlay, disk.image())));
        }
        return new DeletionRules(images.without(deleted, merged), revertsExternal);
    }

    /**
     * The descendants that are not ancestors of the current state, and whose images get another backing file in a
     * merge.
     */
    List<Snapshot> sideBranches(Snapshot deleted) {
        return images.tree().family(deleted).stream()
                .filter(each ->
                        deleted.isExternal() && revertsExternal && leadsToPresent(deleted) && !leadsToPresent(each))
                .toList();
    }

    // A daemon that cannot revert to external snapshots always deletes them by merging.
    boolean merges(Snapshot snapshot) {
        return !revertsExternal || leadsToPresent(snapshot);
    }

    private boolean leadsToPresent(Snapshot snapshot) {
        SnapshotTree tree = images.tree();
        return tree.current().stream().flatMap(tree::lineage).anyMatch(snapshot::equals);
    }

    private Optional<Text> detached(Snapshot.Disk disk) {
        return images.overlayOn(disk).isEmpty()
                ? Optional.of(Text.of("snapshots.cannot.detached", disk.target()))
                : Optional.empty();
    }

    /** The branches that have to be deleted first. */
    private Optional<Text> inTheWay(Snapshot snapshot) {
        List<Snapshot> children = images.tree().children(snapshot);
        List<String> branches = children.stream()
                .filter(child -> !leadsToPresent(child))
                .flatMap(child -> images.tree().family(child).stream())
                .map(Snapshot::name)
                .toList();
        return branches.isEmpty()
                ? Optional.empty()
                : Optional.of(Text.of("snapshots.cannot.deleteBranches", Listing.of(branches)));
    }

    private Optional<Text> mergeObstacle(Snapshot snapshot, Snapshot.Disk disk) {
        Optional<Snapshot> internalParent = parentWith(snapshot, disk).filter(parent -> !parent.isExternal());
        if (internalParent.isPresent()) {
            return Optional.of(Text.of(
                    "snapshots.cannot.deleteAfterInternal", internalParent.get().name()));
        }
        String overlay = images.overlayOn(disk).orElseThrow();
        Optional<Snapshot> held = images.needing(overlay).stream()
                .filter(each -> !each.isExternal())
                .filter(each ->
                        each.disks().stream().anyMatch(part -> part.image().equals(overlay)))
                .findFirst();
        if (held.isPresent()) {
            return Optional.of(
                    Text.of("snapshots.cannot.deleteHolder", held.get().name()));
        }
        // libvirt merges the child's image, or else the active image, even if other images lie in between.
        Optional<String> merged = images.tree().children(snapshot).stream()
                .flatMap(Snapshot::allDisks)
                .filter(part -> part.target().equals(disk.target()))
                .map(Snapshot.Disk::image)
                .findFirst()
                .or(() -> images.present(disk.target()).stream().findFirst());
        if (!merged.equals(Optional.of(overlay))) {
            return Optional.of(Text.of("snapshots.cannot.detached", disk.target()));
        }
        if (!revertsExternal
                && !images.isActive()
                && images.present(disk.target()).indexOf(overlay) > 0) {
            return Optional.of(Text.of("snapshots.refused.mergeWhileOff"));
        }
        List<Snapshot> family = images.tree().family(snapshot);
        // libvirt corrects only the records of descendants.
        return ruins(
                snapshot,
                Stream.concat(
                        images.ruinedByWriting(disk.image(), Optional.of(overlay)).stream(),
                        images.needing(overlay).stream().filter(each -> !family.contains(each))));
    }

    private Optional<Text> removalObstacle(Snapshot snapshot, Snapshot.Disk disk) {
        if (parentWith(snapshot, disk).filter(Snapshot::isExternal).isEmpty()) {
            return Optional.empty();
        }
        return images.isInUse(disk.image())
                ? Optional.of(Text.of("snapshots.cannot.removeUsed", HostPaths.fileName(disk.image())))
                : ruins(snapshot, images.needing(disk.image()).stream());
    }

    private Optional<Text> ruins(Snapshot deleted, Stream<Snapshot> harmed) {
        List<Snapshot> others =
                harmed.filter(each -> !each.equals(deleted)).distinct().toList();
        List<Snapshot> broken = others.isEmpty() ? List.of() : BrokenSnapshots.among(images);
        List<String> names = others.stream()
                .filter(each -> !broken.contains(each))
                .map(Snapshot::name)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(Text.of("snapshots.cannot.deleteRuins", Listing.of(names)));
    }

    private Optional<Snapshot> parentWith(Snapshot snapshot, Snapshot.Disk disk) {
        return images.tree()
                .lineage(snapshot)
                .skip(1)
                .filter(each -> each.disk(disk.target()).isPresent())
                .findFirst();
    }
}
