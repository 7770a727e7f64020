package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.Disks;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * Which snapshot actions are possible for one domain. An obstacle says what to do instead, and is empty if the action
 * is possible.
 */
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
        images = SnapshotImages.of(tree, domain, active);
        broken = BrokenSnapshots.among(images);
    }

    /** {@code domain} is the document that libvirt gives without flags. */
    public static SnapshotAdvice of(SnapshotTree tree, XmlElement domain, boolean revertsExternal) {
        boolean active = domain.attribute("id").filter(id -> !id.equals("-1")).isPresent();
        return new SnapshotAdvice(tree, domain, active, revertsExternal);
    }

    public SnapshotTree tree() {
        return tree;
    }

    public List<Snapshot> broken() {
        return broken;
    }

    public boolean isActive() {
        return active;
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

    /**
     * Only copies and active commits appear in the XML. Other block jobs are detected when the daemon refuses a call.
     */
    public boolean hasBlockJob() {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("disk").stream())
                .anyMatch(disk -> disk.child("mirror").isPresent());
    }

    public Text createObstacle(SnapshotKind kind) {
        if (kind == SnapshotKind.WITH_MEMORY) {
            return active ? Text.NONE : Text.of("snapshots.cannot.memoryWhileOff");
        }
        if (disks().stream().noneMatch(SnapshotDisk::writable)) {
            return Text.of("snapshots.cannot.noDisks");
        }
        return kind == SnapshotKind.INTERNAL ? internalObstacle() : Text.NONE;
    }

    /** Whether the snapshot's images have changed under it, so that a revert would give a corrupt disk. */
    public boolean isBroken(Snapshot snapshot) {
        return broken.contains(snapshot);
    }

    public Text revertObstacle(Snapshot snapshot) {
        if (isBroken(snapshot)) {
            return Text.of("snapshots.cannot.broken");
        }
        return snapshot.isExternal() && !revertsExternal ? Text.of("snapshots.cannot.revertExternal") : Text.NONE;
    }

    public List<Snapshot> ruinedByRevert(Snapshot target) {
        return stillWhole(target.disks().stream()
                .filter(disk -> !target.isExternal())
                .flatMap(disk -> images.ruinedByWriting(disk.image(), Optional.empty()).stream()));
    }

    /** The snapshots that are broken as soon as a block job has begun. */
    public List<Snapshot> ruinedBy(BlockPlan plan) {
        String written = plan.written().source();
        if (plan instanceof BlockPlan.Commit commit) {
            // After a merge of the active image, the machine goes on writing to the base.
            Optional<String> merged = Optional.of(commit.read().get(0).source()).filter(top -> commit.top() > 0);
            return stillWhole(images.ruinedByWriting(written, merged).stream());
        }
        if (plan instanceof BlockPlan.Pull) {
            List<String> after = plan.after().stream().map(Disks.Image::source).toList();
            return stillWhole(Stream.concat(
                    images.needing(written).stream().filter(each -> !each.isExternal()),
                    BrokenSnapshots.among(images.withChain(plan.chain().target(), after)).stream()));
        }
        return List.of();
    }

    /** The images that a revert to the snapshot reads. */
    public List<String> imagesOf(Snapshot snapshot) {
        return snapshot.disks().stream()
                .flatMap(disk -> images.recorded(disk).stream())
                .toList();
    }

    /**
     * Corrections, by target, to the overlays that a snapshot's record names. libvirt deletes these overlays without a
     * check when the machine reverts to another snapshot. After a deletion, the record can wrongly name the image of
     * another snapshot.
     */
    public Map<String, String> overlayCorrections(Snapshot left) {
        Map<String, String> corrections = new HashMap<>();
        left.allDisks()
                .forEach(disk -> disk.lastOverlay().ifPresent(named -> {
                    String right = images.overlayOn(disk)
                            .filter(overlay -> overlay.equals(activeImage(disk.target())))
                            .or(() -> Optional.of(named))
                            .filter(overlay -> images.needing(overlay).isEmpty())
                            // Name a file that does not exist, because a disk without an overlay would drop out of the
                            // snapshot.
                            .orElse(disk.image() + ".no-overlay");
                    if (!right.equals(named)) {
                        corrections.put(disk.target(), right);
                    }
                }));
        return corrections;
    }

    /** Whether libvirt would crash, or delete the wrong image, if this revert ran without corrections. */
    public boolean needsCorrecting(Snapshot target) {
        return target.isExternal()
                && tree.current()
                        .filter(current -> overlayCorrections(current).isEmpty())
                        .isEmpty();
    }

    /** The side effects of a revert that the user may not expect. */
    public List<Finding> revertFindings(Snapshot snapshot) {
        List<Finding> findings = new ArrayList<>();
        BiConsumer<String, Text> note = (id, text) -> findings.add(Finding.of(id, Verdict.NOTE, text));
        if (snapshot.isExternal()) {
            snapshot.disks().stream()
                    .filter(disk -> !images.present(disk.target()).isEmpty()
                            && Collections.disjoint(images.recorded(disk), images.present(disk.target())))
                    .forEach(disk ->
                            note.accept("disk-moves", Text.of("snapshots.warn.moved", disk.target(), disk.image())));
            snapshot.otherDisks().stream()
                    .filter(disk -> !disk.readOnly() && !disk.image().isEmpty())
                    .forEach(disk -> note.accept(
                            "disk-left-out",
                            disk.image().equals(activeImage(disk.target()))
                                    ? Text.of("snapshots.warn.leftOut", disk.target())
                                    : Text.of("snapshots.warn.leftOutMoved", disk.target(), disk.image())));
            return findings;
        }
        List<String> buried = images.buried(snapshot);
        if (!buried.isEmpty()) {
            findings.add(Finding.of(
                    "loses-overlays", Verdict.WARNING, Text.of("snapshots.warn.buried", String.join(", ", buried))));
        }
        List<String> ruined =
                ruinedByRevert(snapshot).stream().map(Snapshot::name).toList();
        if (!ruined.isEmpty()) {
            findings.add(Finding.of(
                    "breaks-snapshots", Verdict.WARNING, Text.of("snapshots.warn.ruins", Listing.of(ruined))));
        }
        images.moved(snapshot).stream()
                .filter(disk -> !buried.contains(disk.image()))
                .forEach(disk ->
                        note.accept("disk-moves", Text.of("snapshots.warn.moved", disk.target(), disk.image())));
        if (SnapshotText.looksLikeAnId(snapshot.name())) {
            note.accept("odd-name", Text.of("snapshots.warn.number"));
        }
        if (snapshot.hasMemory() && SnapshotText.breaksQuoting(snapshot.name())) {
            note.accept("odd-name", Text.of("snapshots.warn.quote"));
        }
        return findings;
    }

    /**
     * The kind of snapshot that preserves the current state during a revert. It must match the target's kind: an
     * internal revert rewrites an overlay's backing file, and an external revert deletes the overlay that would hold an
     * internal snapshot.
     */
    public SnapshotKind keepingKind(Snapshot target) {
        SnapshotKind external = active ? SnapshotKind.WITH_MEMORY : SnapshotKind.DISK_ONLY;
        return target.isExternal() ? external : SnapshotKind.INTERNAL;
    }

    public Text keepObstacle(Snapshot target) {
        if (!images.buried(target).isEmpty()) {
            return Text.of("snapshots.cannot.keepBuried");
        }
        if (target.isExternal() && disks().stream().anyMatch(disk -> disk.writable() && !disk.isFile())) {
            return Text.of("snapshots.cannot.keepElsewhere");
        }
        return createObstacle(keepingKind(target));
    }

    public DeletionPlan plan(Deletion deletion) {
        return DeletionPlan.of(deletion, new DeletionRules(images, revertsExternal));
    }

    /** Whether deleting the snapshot writes to its own images. */
    public boolean isMergedWhenDeleted(Snapshot snapshot) {
        return snapshot.isExternal() && new DeletionRules(images, revertsExternal).merges(snapshot);
    }

    /** Once it has saved a paused guest's memory, QEMU writes to no image until the guest is resumed. */
    public boolean wasSavedWhilePaused() {
        return tree.current().stream()
                .flatMap(tree::lineage)
                .anyMatch(each ->
                        each.kind() == SnapshotKind.WITH_MEMORY && each.state().equals("paused"));
    }

    public Text deleteObstacle(Deletion deletion) {
        return plan(deletion).obstacle().orElse(Text.NONE);
    }

    /**
     * Whether to propose an external snapshot. Mixing the two kinds makes deletion harder, so the kind of the current
     * snapshot decides. Without one, it depends on whether internal snapshots also work while the machine runs.
     */
    public boolean prefersExternal() {
        return tree.current().map(Snapshot::isExternal).orElseGet(this::hasRawUefiVariables);
    }

    private List<Snapshot> stillWhole(Stream<Snapshot> snapshots) {
        return snapshots.filter(each -> !isBroken(each)).distinct().toList();
    }

    private Text internalObstacle() {
        Text others = Text.list(disks().stream()
                .filter(disk -> disk.writable() && (active || disk.wanted()))
                .filter(disk -> !Set.of("", "qcow2").contains(disk.format()))
                .map(disk -> Text.of("snapshots.diskIs", disk.target(), disk.format()))
                .toList());
        if (!others.isEmpty()) {
            return Text.of("snapshots.cannot.format", others);
        }
        // A daemon that can revert to external snapshots is new enough that this may work for a shut-off domain.
        return hasRawUefiVariables() && (active || !revertsExternal) ? Text.of("snapshots.cannot.uefi") : Text.NONE;
    }

    private boolean hasRawUefiVariables() {
        return new XmlPath("os/loader/@type").get(domain).equals("pflash")
                && !new XmlPath("os/nvram/@format").get(domain).equals("qcow2");
    }
}
