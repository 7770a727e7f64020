package org.virtloom.model.snapshot;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.xml.XmlElement;

/**
 * Compares the images that snapshots recorded with those that the domain has now. libvirt does not: its records
 * outlive block jobs and reverts that have taken their images away.
 */
final class SnapshotImages {
    private final SnapshotTree tree;
    private final Map<String, List<String>> chains;
    // Only a running domain's document is sure to list all of a chain.
    private final boolean complete;
    private final Set<String> inUse;

    SnapshotImages(SnapshotTree tree, XmlElement domain, boolean active) {
        this.tree = tree;
        chains = Snapshot.chainsOf(domain);
        complete = active;
        inUse = tree.current().stream()
                .flatMap(tree::lineage)
                .map(Snapshot::name)
                .collect(Collectors.toSet());
    }

    /** Whether an external snapshot's overlay no longer lies on the image that the snapshot froze. */
    boolean isCutOff(Snapshot snapshot) {
        return snapshot.isExternal()
                && snapshot.disks().stream()
                        .anyMatch(disk -> isThawed(snapshot, disk)
                                || restsOnThawed(snapshot, disk)
                                || (complete && inUse.contains(snapshot.name()) && isLost(disk)));
    }

    /** Whether an image under an internal snapshot's own has been written to or taken away since. */
    boolean isUndermined(Snapshot snapshot) {
        return !snapshot.isExternal()
                && snapshot.disks().stream().anyMatch(disk -> {
                    List<String> now = chain(disk);
                    boolean flattened = complete && disk.chain().size() > 1 && now.equals(List.of(disk.image()));
                    return flattened
                            || (!now.isEmpty() && disk.chain().indexOf(now.get(0)) > 0)
                            || restsOnThawed(snapshot, disk);
                });
    }

    /** The disks that now write to another image than the one that holds the snapshot. */
    List<Snapshot.Disk> moved(Snapshot snapshot) {
        return snapshot.disks().stream()
                .filter(disk -> isPath(disk.image()) && chain(disk).indexOf(disk.image()) != 0)
                .toList();
    }

    /** The images that hold an internal snapshot, and that the present disks now rest on. */
    List<String> buried(Snapshot snapshot) {
        return moved(snapshot).stream()
                .filter(disk -> !snapshot.isExternal())
                .filter(disk -> chain(disk).contains(disk.image()) || isFrozenNow(disk))
                .map(Snapshot.Disk::image)
                .toList();
    }

    // Where the document does not list the chain, the external snapshots do.
    private boolean isFrozenNow(Snapshot.Disk disk) {
        return !complete
                && tree.current().stream()
                        .flatMap(tree::lineage)
                        .flatMap(each -> each.disk(disk.target()).stream())
                        .anyMatch(part ->
                                !part.overlays().isEmpty() && part.image().equals(disk.image()));
    }

    /** Whether the frozen image is in use without its overlay, and so has been written to. */
    private boolean isThawed(Snapshot snapshot, Snapshot.Disk disk) {
        int level = chain(disk).indexOf(disk.image());
        if (level < 0 || disk.overlays().isEmpty()) {
            return false;
        }
        if (level == 0) {
            return true;
        }
        // After a revert to an external snapshot, only a child's record names the new overlay.
        String above = chain(disk).get(level - 1);
        return !disk.overlays().contains(above)
                && tree.children(snapshot).stream()
                        .flatMap(child -> child.disk(disk.target()).stream())
                        .noneMatch(part -> part.image().equals(above));
    }

    private boolean restsOnThawed(Snapshot snapshot, Snapshot.Disk disk) {
        String image = disk.image();
        if (chain(disk).contains(image)) {
            return false;
        }
        for (Snapshot ancestor : tree.lineage(snapshot).skip(1).toList()) {
            Optional<Snapshot.Disk> part = ancestor.disk(disk.target());
            if (part.isPresent() && part.get().overlays().contains(image)) {
                if (isThawed(ancestor, part.get())) {
                    return true;
                }
                image = part.get().image();
            }
        }
        return false;
    }

    private boolean isLost(Snapshot.Disk disk) {
        return isPath(disk.image()) && !chain(disk).contains(disk.image());
    }

    private List<String> chain(Snapshot.Disk disk) {
        return chains.getOrDefault(disk.target(), List.of());
    }

    // A volume or a network disk can be written in more than one way.
    private static boolean isPath(String image) {
        return image.startsWith("/");
    }
}
