package org.virtloom.model.block;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Checks a block job plan against the state of the host. {@code sizes} has the chain's image sizes, by source. */
public record BlockChecks(UUID domain, BlockPlan plan, Map<String, ImageSize> sizes, StorageMap storage) {
    /** Whether the job could harm other machines or volumes, so that all of them must be checked. */
    public static boolean concernsOthers(BlockPlan plan) {
        return plan instanceof BlockPlan.Commit || (plan instanceof BlockPlan.Copy copy && copy.overwrites());
    }

    /** The images whose folders have to be read. */
    public static Set<String> imagesOfInterest(BlockPlan plan) {
        return concernsOthers(plan)
                ? Stream.concat(Stream.of(plan.written()), plan.chain().images().stream())
                        .map(Disks.Image::source)
                        .collect(Collectors.toSet())
                : Set.of(plan.written().source());
    }

    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        if (plan instanceof BlockPlan.Copy copy) {
            findings.addAll(copy.overwrites() ? overwriting(copy) : List.of(creating()));
            findings.addAll(snapshotsLeftBehind());
        }
        if (plan instanceof BlockPlan.Commit) {
            findings.addAll(others(use -> !isThisDisk(use) && !isOwnSnapshot(use)));
        }
        if (Finding.worst(findings) != Verdict.BLOCKER) {
            room().ifPresent(findings::add);
        }
        return Finding.worstFirst(findings);
    }

    private Finding creating() {
        if (storage.volume(written()).isPresent() || isInChain(written())) {
            String free = HostPaths.folder(written()) + "/"
                    + new FreeNames(Stream.concat(
                                            Stream.of(name()),
                                            storage.folderOf(written()).stream()
                                                    .flatMap(folder -> storage.namesIn(folder.pool()).stream()))
                                    .toList())
                            .file(name());
            return new Finding(
                            "file-exists",
                            Verdict.BLOCKER,
                            Text.of("blocks.check.exists", name()),
                            Text.of("blocks.check.existsFix"))
                    .fixedBy(
                            Fix.Option.FREE_PATH.of(plan.chain().target(), free),
                            storage.folderOf(written()).isPresent());
        }
        return storage.folderOf(written()).isPresent()
                ? Finding.of("file-new", Verdict.PASS, Text.of("blocks.check.fresh", name()))
                : new Finding(
                        "folder-unread",
                        Verdict.UNKNOWN,
                        Text.of("blocks.check.folderUnread", HostPaths.folder(written())),
                        storage.whyUnreadable(written()).orElse(Text.NONE));
    }

    private List<Finding> overwriting(BlockPlan.Copy copy) {
        if (isInChain(written())) {
            return List.of(Finding.of("own-image", Verdict.BLOCKER, Text.of("blocks.check.ownImage", name())));
        }
        Optional<Volume> volume = storage.volume(written());
        if (volume.isEmpty() && storage.folderOf(written()).isPresent()) {
            return List.of(new Finding(
                            "file-missing",
                            Verdict.BLOCKER,
                            Text.of("blocks.check.absent", name()),
                            Text.of("blocks.check.absentFix"))
                    .fixedBy(Fix.Option.NEW_FILE.of()));
        }
        List<Finding> findings = new ArrayList<>(others(use -> true));
        findings.add(Finding.of("overwrites", Verdict.WARNING, Text.of("blocks.check.overwrites", name())));
        volume.flatMap(this::wrongSize).ifPresent(findings::add);
        if (!copy.toDevice()) {
            volume.filter(found -> !found.format().equals(copy.written().format()))
                    .ifPresent(found -> findings.add(Finding.of(
                                    "format-differs",
                                    Verdict.BLOCKER,
                                    Text.of(
                                            "blocks.check.format",
                                            name(),
                                            found.format(),
                                            copy.written().format()))
                            .fixedBy(
                                    Fix.Option.USE_FORMAT.of(found.format()),
                                    Set.of("qcow2", "raw").contains(found.format()))));
            if (copy.after().size() > 1) {
                String base = copy.after().get(1).source();
                if (volume.filter(found -> storage.isSame(found.backing(), base))
                        .isEmpty()) {
                    findings.add(new Finding(
                                    "backing-differs",
                                    Verdict.WARNING,
                                    Text.of("blocks.check.backing", name(), HostPaths.fileName(base)),
                                    Text.of("blocks.check.backingFix"))
                            .fixedBy(Fix.Option.WHOLE_DISKS.of()));
                }
            }
        }
        return findings;
    }

    // A device may be larger than the qcow2 image that is made on it.
    private Optional<Finding> wrongSize(Volume volume) {
        return capacity()
                .filter(bytes -> bytes != volume.size().capacity())
                .filter(bytes ->
                        HostPaths.isFile(written()) || plan.written().format().equals("raw"))
                .map(bytes -> Finding.of(
                        "size-differs",
                        Verdict.BLOCKER,
                        Text.of("blocks.check.size", name(), volume.size().capacity(), bytes)));
    }

    private List<Finding> others(Predicate<ImageUse> foreign) {
        List<Finding> findings = new ArrayList<>();
        List<Text> users =
                names(storage.usersOf(written()).stream().filter(foreign).map(ImageUse::who));
        if (!users.isEmpty()) {
            findings.add(new Finding(
                    "image-shared",
                    Verdict.BLOCKER,
                    Text.of("blocks.check.shared", name(), Listing.of(users)),
                    plan instanceof BlockPlan.Commit ? Text.of("blocks.check.sharedFix") : Text.NONE));
        }
        List<String> overlays =
                names(storage.unattachedOverlaysOf(written()).stream().map(Volume::path));
        if (!overlays.isEmpty()) {
            findings.add(new Finding(
                    "image-has-overlays",
                    Verdict.WARNING,
                    Text.of("blocks.check.overlays", name(), Listing.of(overlays)),
                    Text.of("blocks.check.overlaysFix")));
        }
        List<Text> unseen = names(storage.untraceable().stream().filter(foreign).map(ImageUse::who));
        if (!unseen.isEmpty()) {
            findings.add(new Finding(
                    "untraceable",
                    Verdict.WARNING,
                    Text.of("blocks.check.untraceable", name(), Listing.of(unseen)),
                    Text.of("blocks.check.untraceableFix")));
        }
        if (findings.isEmpty()) {
            findings.add(Finding.of("image-unshared", Verdict.PASS, Text.of("blocks.check.unshared", name())));
        }
        if (storage.folderOf(written()).filter(StorageMap.Folder::networked).isPresent()) {
            findings.add(Finding.of("other-hosts", Verdict.WARNING, Text.of("blocks.check.otherHosts", name())));
        }
        return findings;
    }

    private List<Finding> snapshotsLeftBehind() {
        List<String> left = names(plan.read().stream()
                .flatMap(image -> storage.usersOf(image.source()).stream())
                .filter(this::isOwnSnapshot)
                .map(ImageUse::snapshot));
        return left.isEmpty()
                ? List.of()
                : List.of(Finding.of(
                        "snapshots-stay", Verdict.NOTE, Text.of("blocks.check.snapshotsStay", Listing.of(left))));
    }

    private Optional<Finding> room() {
        boolean newVolume =
                plan instanceof BlockPlan.Copy copy && !copy.newVolumeIn().isEmpty();
        if (HostPaths.isSpecial(written()) && !newVolume) {
            return Optional.empty();
        }
        Optional<Long> needed = newVolume ? capacity() : growth();
        Optional<Long> free = storage.folderOf(written()).map(StorageMap.Folder::freeBytes);
        if (needed.isEmpty() || free.isEmpty()) {
            return Optional.of(Finding.of("space-unknown", Verdict.UNKNOWN, Text.of("blocks.check.roomUnknown")));
        }
        Text figures = Text.of("blocks.check.room", new Size(needed.get()), new Size(free.get()));
        return Optional.of(
                needed.get() <= free.get()
                        ? Finding.of("space-enough", Verdict.PASS, figures)
                        : new Finding("space-short", Verdict.WARNING, figures, Text.of("blocks.check.roomFix")));
    }

    /** How much the written image may grow. It is an upper bound, because the images may overlap. */
    private Optional<Long> growth() {
        if (!plan.read().stream().map(Disks.Image::source).allMatch(sizes::containsKey)) {
            return Optional.empty();
        }
        long data = plan.read().stream()
                .map(image -> requireNonNull(sizes.get(image.source())))
                .mapToLong(ImageSize::allocation)
                .sum();
        long held = Optional.ofNullable(sizes.get(written()))
                .or(() -> storage.volume(written()).map(Volume::size))
                .map(ImageSize::allocation)
                .orElse(0L);
        return capacity().map(bytes -> Math.min(data, Math.max(0, bytes - held)));
    }

    private Optional<Long> capacity() {
        return Optional.ofNullable(sizes.get(plan.chain().active().source())).map(ImageSize::capacity);
    }

    // The persistent XML names the same disk again, perhaps without listing its chain.
    private boolean isThisDisk(ImageUse use) {
        return use.domain().equals(domain)
                && !use.isSnapshot()
                && storage.isSame(use.chain().get(0), plan.chain().active().source());
    }

    private boolean isOwnSnapshot(ImageUse use) {
        return use.domain().equals(domain) && use.isSnapshot();
    }

    private boolean isInChain(String image) {
        return plan.chain().images().stream().anyMatch(own -> storage.isSame(own.source(), image));
    }

    private String written() {
        return plan.written().source();
    }

    private String name() {
        return HostPaths.fileName(written());
    }

    private static <T> List<T> names(Stream<T> names) {
        return names.distinct()
                .sorted(Comparator.comparing(Object::toString, NaturalOrder::compare))
                .toList();
    }
}
