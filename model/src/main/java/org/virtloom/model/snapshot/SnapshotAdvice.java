package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** What can be done about one domain's snapshots. Each obstacle names the way that works, and is empty if none stands. */
public final class SnapshotAdvice {
    private final SnapshotTree tree;
    private final XmlElement domain;
    private final boolean active;
    private final boolean revertsExternal;
    private final SnapshotImages images;
    private final List<Snapshot> broken;

    /** {@code domain} is the running document while the domain is {@code active}. */
    public SnapshotAdvice(SnapshotTree tree, XmlElement domain, boolean active, boolean revertsExternal) {
        this.tree = tree;
        this.domain = domain;
        this.active = active;
        this.revertsExternal = revertsExternal;
        images = new SnapshotImages(tree, domain, active);
        broken = tree.all().stream().filter(this::isBroken).toList();
    }

    public SnapshotTree tree() {
        return tree;
    }

    public List<Snapshot> broken() {
        return broken;
    }

    public boolean revertsExternal() {
        return revertsExternal;
    }

    public List<SnapshotDisk> disks() {
        return SnapshotDisk.allOf(domain);
    }

    /** The image that a disk writes to now; empty when there is no such disk. */
    public String activeImage(String target) {
        return Snapshot.chainsOf(domain).getOrDefault(target, List.of()).stream()
                .findFirst()
                .orElse("");
    }

    /** Copies and active commits show in the document; the daemon's refusal tells of the other block jobs. */
    public boolean hasBlockJob() {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("disk").stream())
                .anyMatch(disk -> disk.child("mirror").isPresent());
    }

    public String createObstacle(SnapshotKind kind) {
        if (kind == SnapshotKind.WITH_MEMORY) {
            return active ? "" : Messages.get("snapshots.cannot.memoryWhileOff");
        }
        if (disks().stream().noneMatch(SnapshotDisk::writable)) {
            return Messages.get("snapshots.cannot.noDisks");
        }
        return kind == SnapshotKind.INTERNAL ? internalObstacle() : "";
    }

    /** Whether the snapshot's images have changed under it, so that only its record is left. */
    public boolean isBroken(Snapshot snapshot) {
        return images.isCutOff(snapshot) || images.isUndermined(snapshot);
    }

    public String revertObstacle(Snapshot snapshot) {
        if (isBroken(snapshot)) {
            return brokenWords(snapshot);
        }
        return snapshot.isExternal() && !revertsExternal ? Messages.get("snapshots.cannot.revertExternal") : "";
    }

    /** Whether a revert rewrites an image that the present overlays rest on, which no snapshot can make good. */
    public boolean revertSpoilsOverlays(Snapshot snapshot) {
        return !snapshot.isExternal() && !images.buried(snapshot).isEmpty();
    }

    /** What a revert does beyond the obvious. */
    public List<String> revertWarnings(Snapshot snapshot) {
        if (snapshot.isExternal()) {
            return List.of();
        }
        List<String> buried = images.buried(snapshot);
        List<String> warnings = new ArrayList<>();
        if (!buried.isEmpty()) {
            warnings.add(Messages.get("snapshots.warn.buried", String.join(", ", buried)));
        }
        images.moved(snapshot).stream()
                .filter(disk -> !buried.contains(disk.image()))
                .forEach(disk -> warnings.add(Messages.get("snapshots.warn.moved", disk.target(), disk.image())));
        if (SnapshotText.looksLikeAnId(snapshot.name())) {
            warnings.add(Messages.get("snapshots.warn.number"));
        }
        if (snapshot.hasMemory() && SnapshotText.breaksQuoting(snapshot.name())) {
            warnings.add(Messages.get("snapshots.warn.quote"));
        }
        return warnings;
    }

    /**
     * The kind that keeps the present state through a revert. It follows the target's: an internal revert rewrites
     * what an overlay rests on, and an external one drops the overlay that an internal snapshot would be in.
     */
    public SnapshotKind keepingKind(Snapshot target) {
        SnapshotKind external = active ? SnapshotKind.WITH_MEMORY : SnapshotKind.DISK_ONLY;
        return target.isExternal() ? external : SnapshotKind.INTERNAL;
    }

    public String keepObstacle(Snapshot target) {
        if (!images.buried(target).isEmpty()) {
            return Messages.get("snapshots.cannot.keepBuried");
        }
        if (target.isExternal() && disks().stream().anyMatch(disk -> disk.writable() && !disk.isFile())) {
            return Messages.get("snapshots.cannot.keepElsewhere");
        }
        return createObstacle(keepingKind(target));
    }

    public String deleteObstacle(Deletion deletion) {
        return deletion.doomed().stream()
                .filter(each -> !deletion.metadataOnly())
                .map(each -> {
                    String obstacle = dataObstacle(each, deletion);
                    return obstacle.isEmpty() || each.equals(deletion.chosen())
                            ? obstacle
                            : Messages.get("snapshots.cannot.ofChild", each.name(), obstacle);
                })
                .filter(obstacle -> !obstacle.isEmpty())
                .findFirst()
                .orElse("");
    }

    private String dataObstacle(Snapshot snapshot, Deletion deletion) {
        if (!snapshot.isExternal()) {
            return images.moved(snapshot).stream()
                    .findFirst()
                    .map(disk -> Messages.get("snapshots.cannot.deleteMoved", disk.image(), disk.target()))
                    .orElse("");
        }
        if (images.isCutOff(snapshot)) {
            return brokenWords(snapshot);
        }
        if (tree.parent(snapshot).filter(parent -> !parent.isExternal()).isPresent()) {
            return Messages.get("snapshots.cannot.deleteAfterInternal");
        }
        return deletion.casualty(tree)
                .map(child -> Messages.get("snapshots.cannot.deleteHolder", child.name()))
                .orElse("");
    }

    private String internalObstacle() {
        String others = disks().stream()
                .filter(disk -> disk.writable() && (active || disk.wanted()))
                .filter(disk -> !Set.of("", "qcow2").contains(disk.format()))
                .map(disk -> Messages.get("snapshots.diskIs", disk.target(), disk.format()))
                .collect(Collectors.joining(", "));
        if (!others.isEmpty()) {
            return Messages.get("snapshots.cannot.format", others);
        }
        // Daemons that revert to external snapshots are new enough to be worth asking about a domain that is off.
        boolean rawFlash = new XmlPath("os/loader/@type").get(domain).equals("pflash")
                && !new XmlPath("os/nvram/@format").get(domain).equals("qcow2");
        return rawFlash && (active || !revertsExternal) ? Messages.get("snapshots.cannot.uefi") : "";
    }

    private static String brokenWords(Snapshot snapshot) {
        return snapshot.isExternal()
                ? Messages.get("snapshots.cannot.cutOff")
                : Messages.get("snapshots.cannot.undermined");
    }
}
