package org.virtloom.model.snapshot;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.virtloom.model.xml.XmlElement;

/** The images that a domain and each of its snapshots consist of. libvirt stores only their names, and checks none. */
final class SnapshotImages {
    private final SnapshotTree tree;
    private final Map<String, List<String>> chains;
    private final Set<String> media;
    private final boolean active;
    // Only the live XML is sure to list a whole chain. Otherwise the snapshot tree supplies the missing backing files.
    private final Map<String, String> backings = new HashMap<>();

    private SnapshotImages(SnapshotTree tree, Map<String, List<String>> chains, Set<String> media, boolean active) {
        this.tree = tree;
        this.chains = chains;
        this.media = media;
        this.active = active;
        tree.all().stream()
                .flatMap(Snapshot::allDisks)
                .filter(disk -> !disk.image().isEmpty())
                .forEach(disk -> disk.overlays().forEach(overlay -> backings.put(overlay, disk.image())));
        for (Snapshot snapshot : tree.all()) {
            snapshot.allDisks().forEach(disk -> noteBacking(disk.image(), disk.target(), tree.parent(snapshot)));
        }
        chains.forEach(
                (target, chain) -> chain.stream().limit(1).forEach(top -> noteBacking(top, target, tree.current())));
    }

    static SnapshotImages of(SnapshotTree tree, XmlElement domain, boolean active) {
        return new SnapshotImages(tree, Snapshot.chainsOf(domain), SnapshotDisk.mediaOf(domain), active);
    }

    SnapshotTree tree() {
        return tree;
    }

    boolean isActive() {
        return active;
    }

    /** The targets of the disks that the domain writes to. */
    List<String> writableDisks() {
        return chains.keySet().stream()
                .filter(target -> !media.contains(target) && !present(target).isEmpty())
                .toList();
    }

    /** A disk's images now, the active one first. */
    List<String> present(String target) {
        List<String> listed = chains.getOrDefault(target, List.of());
        return active ? listed : completed(listed);
    }

    /** A disk's images when the snapshot was taken. */
    List<String> recorded(Snapshot.Disk disk) {
        return completed(disk.chain());
    }

    /**
     * The images that must not change for a disk of the snapshot. The image that holds an internal snapshot may change.
     */
    List<String> frozen(Snapshot snapshot, Snapshot.Disk disk) {
        return recorded(disk).stream().skip(snapshot.isExternal() ? 0 : 1).toList();
    }

    /** The direct overlay of the snapshot's image in the disk's current chain. */
    Optional<String> overlayOn(Snapshot.Disk disk) {
        List<String> now = present(disk.target());
        int level = now.indexOf(disk.image());
        return level > 0 ? Optional.of(now.get(level - 1)) : Optional.empty();
    }

    boolean isInUse(String image) {
        return chains.keySet().stream().anyMatch(target -> present(target).contains(image));
    }

    /** The snapshots that cannot be reverted to without an image. */
    List<Snapshot> needing(String image) {
        return tree.all().stream()
                .filter(each -> each.allDisks().anyMatch(disk -> recorded(disk).contains(image)))
                .toList();
    }

    /**
     * The snapshots that break if an image is written to. Those whose chain includes {@code merged} are not affected by
     * merging that image.
     */
    List<Snapshot> ruinedByWriting(String image, Optional<String> merged) {
        return tree.all().stream()
                .filter(each -> each.disks().stream()
                        .anyMatch(disk -> frozen(each, disk).contains(image)
                                && merged.filter(recorded(disk)::contains).isEmpty()))
                .toList();
    }

    /** The disks that now write to another image than the one that holds the snapshot. */
    List<Snapshot.Disk> moved(Snapshot snapshot) {
        // A volume or a network disk can be named in more than one way, so only paths are compared.
        return snapshot.disks().stream()
                .filter(disk ->
                        disk.image().startsWith("/") && present(disk.target()).indexOf(disk.image()) != 0)
                .toList();
    }

    /** The images that hold an internal snapshot, and that the current disks are based on. */
    List<String> buried(Snapshot snapshot) {
        return snapshot.disks().stream()
                .filter(disk -> !snapshot.isExternal() && overlayOn(disk).isPresent())
                .map(Snapshot.Disk::image)
                .toList();
    }

    /** The state that would result if a disk had this chain. */
    SnapshotImages withChain(String target, List<String> chain) {
        Map<String, List<String>> changed = new HashMap<>(chains);
        changed.put(target, chain);
        return new SnapshotImages(tree, changed, media, active);
    }

    /** The state after a snapshot is deleted. {@code merged} maps each overlay to the image that it is merged into. */
    SnapshotImages without(Snapshot gone, Map<String, String> merged) {
        UnaryOperator<List<String>> shorten = chain -> chain.stream()
                .map(image -> merged.getOrDefault(image, image))
                .distinct()
                .toList();
        List<Snapshot> left = tree.all().stream()
                .filter(each -> !each.name().equals(gone.name()))
                .map(each -> each.with(
                        each.parent().equals(gone.name()) ? gone.parent() : each.parent(),
                        disk -> new Snapshot.Disk(
                                disk.target(), shorten.apply(recorded(disk)), disk.overlays(), disk.readOnly())))
                .toList();
        Map<String, List<String>> shortened = new HashMap<>();
        chains.keySet().forEach(target -> shortened.put(target, shorten.apply(present(target))));
        String current = tree.current().map(Snapshot::name).orElse("");
        return new SnapshotImages(
                new SnapshotTree(left, current.equals(gone.name()) ? gone.parent() : current),
                shortened,
                media,
                active);
    }

    // A record names only the latest overlay on its image. An earlier overlay is found as the image of a child.
    private void noteBacking(String image, String target, Optional<Snapshot> parent) {
        parent.filter(Snapshot::isExternal)
                .flatMap(known -> known.disk(target))
                .map(Snapshot.Disk::image)
                .filter(below -> !below.isEmpty() && !below.equals(image))
                .ifPresent(below -> backings.putIfAbsent(image, below));
    }

    private List<String> completed(List<String> listed) {
        Set<String> chain = new LinkedHashSet<>(listed);
        String next = listed.isEmpty() ? null : backings.get(listed.get(listed.size() - 1));
        // Records can form a loop.
        while (next != null && chain.add(next)) {
            next = backings.get(next);
        }
        return List.copyOf(chain);
    }
}
