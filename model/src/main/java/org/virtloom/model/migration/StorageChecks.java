package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Checks that each of the machine's images will be on the destination, and that no image there is harmed. */
record StorageChecks(MigrationFacts facts, MigrationPlan plan, StorageMap targets) {
    List<Finding> disks() {
        Stream<Finding> gone = plan.options().copies().keySet().stream()
                .filter(target -> plan.copiedDisks().stream()
                        .noneMatch(disk -> disk.target().equals(target) && disk.canBeCopied()))
                .map(MigrationFinding.COPY_GONE::of);
        List<Finding> found = new ArrayList<>(gone.toList());
        for (MovingDisk disk : facts.sourceFacts().disks()) {
            if (plan.copiedDisks().contains(disk)) {
                found.add(copy(disk));
                base(disk).filter(unused -> !plan.options().isOffline()).ifPresent(found::add);
            } else if (!disk.isMedium()) {
                found.add(inPlace(disk));
            }
        }
        if (plan.options().isOffline()) {
            found.addAll(new FileChecks(facts, plan.options(), targets).findings());
        }
        if (!replaced().isEmpty()) {
            found.add(MigrationFinding.OLD_COPY_REPLACED.of(host(), Listing.of(replaced())));
        }
        facts.destination()
                .missingSecrets()
                .forEach(secret ->
                        found.add(MigrationFinding.SECRET_MISSING.neededToStart(plan.options(), host(), secret)));
        return found;
    }

    /** The old copies on the destination that are deleted first. */
    List<String> replaced() {
        return plan.options().has(MigrationOption.REPLACE_OLD_COPY) && !copies().isEmpty()
                ? facts.destination().oldCopies()
                : List.of();
    }

    /** The copies to make. For a running machine, each disk is copied to a single image. */
    List<FileCopy> copies() {
        if (plan.options().isOffline()) {
            return new FilePlaces(facts, plan.options()).copies(targets);
        }
        return plan.copiedDisks().stream()
                .map(disk -> new FileCopy(
                        new MachineFile(
                                MachineFile.Kind.DISK,
                                facts.sourceFacts().pathOf(disk.source()),
                                disk.target(),
                                disk.chain().active().format()),
                        plan.pathOf(disk),
                        dataIn(disk)))
                .toList();
    }

    List<Finding> space() {
        Map<StorageMap.Folder, List<FileCopy>> byFolder = new LinkedHashMap<>();
        for (FileCopy copy : copies()) {
            targets.folderOf(copy.target())
                    .filter(folder -> !copy.file().isState())
                    .ifPresent(folder -> byFolder.computeIfAbsent(folder, unused -> new ArrayList<>())
                            .add(copy));
        }
        return byFolder.entrySet().stream()
                .map(entry -> room(entry.getKey(), entry.getValue()))
                .toList();
    }

    List<Finding> media() {
        List<Finding> found = new ArrayList<>(facts.sourceFacts().disks().stream()
                .filter(MovingDisk::isMedium)
                .map(drive -> {
                    Finding finding = medium(drive);
                    return finding.fixedBy(Fix.Change.EJECT.of(drive.target()), !finding.is(Verdict.PASS));
                })
                .toList());
        if (found.isEmpty()) {
            found.add(MigrationFinding.NO_MEDIA.of());
        }
        for (String file : SourceFacts.bootFiles(facts.sourceFacts().current())) {
            MigrationFinding remark = switch (facts.presence(file)) {
                case MISSING -> MigrationFinding.FILE_MISSING;
                case UNKNOWN -> MigrationFinding.FILE_UNKNOWN;
                default -> MigrationFinding.FILE_PRESENT;
            };
            found.add(remark.neededToStart(plan.options(), host(), file));
        }
        return found;
    }

    private Finding inPlace(MovingDisk disk) {
        // libvirt's own check for shared storage is the last safeguard, and offline and unsafe migrations skip it.
        boolean unguarded = plan.options().isOffline() || plan.options().has(MigrationOption.UNSAFE);
        MigrationFinding remark = disk.isNetworked()
                ? MigrationFinding.DISK_NETWORKED
                : switch (facts.presence(disk.source())) {
                    case SHARED -> MigrationFinding.DISK_SHARED;
                    case NAMESAKE -> unguarded ? MigrationFinding.DISK_UNPROVEN : MigrationFinding.DISK_NAMESAKE;
                    case UNKNOWN -> unguarded ? MigrationFinding.DISK_UNPROVEN : MigrationFinding.DISK_UNKNOWN;
                    case DIFFERENT ->
                        disk.chain().readOnly() ? MigrationFinding.DISK_UNPROVEN : MigrationFinding.DISK_DIFFERENT;
                    case MISSING ->
                        plan.options().isOffline() ? MigrationFinding.DISK_STAYS : MigrationFinding.DISK_MISSING;
                };
        Finding finding = remark.neededToStart(plan.options(), host(), disk.target(), disk.source());
        if (finding.is(Verdict.PASS) || !disk.canBeCopied()) {
            return finding;
        }
        return finding.fixedBy(
                Fix.Option.COPY_DISK.of(disk.target()),
                plan.options().copyObstacle().isEmpty()
                        && !facts.placeFor(disk, List.of(), plan.options()).isEmpty());
    }

    private Finding copy(MovingDisk disk) {
        String path = plan.pathOf(disk);
        MigrationFinding remark = MigrationFinding.COPY;
        if (targets.volume(path).isPresent() && !facts.replaces(plan.options(), path)) {
            remark = MigrationFinding.COPY_EXISTS;
        } else if (plan.copiedDisks().stream()
                        .filter(other -> plan.pathOf(other).equals(path))
                        .count()
                > 1) {
            remark = MigrationFinding.COPY_TWICE;
        } else if (targets.folderOf(path).isEmpty()) {
            remark = MigrationFinding.COPY_NOWHERE;
        } else if (plan.options().isOffline()) {
            remark = disk.isNetworked() ? MigrationFinding.COPY_NETWORKED : remark;
        } else if (size(disk.source()).capacity() == 0) {
            remark = MigrationFinding.COPY_SIZE_UNKNOWN;
        } else if (isEncrypted(disk)) {
            remark = MigrationFinding.COPY_ENCRYPTED;
        }
        String free = facts.placeFor(disk, plan.options().copies().values(), plan.options());
        boolean placeIsWrong = EnumSet.of(
                        MigrationFinding.COPY_EXISTS, MigrationFinding.COPY_TWICE, MigrationFinding.COPY_NOWHERE)
                .contains(remark);
        return remark.of(
                        host(), disk.target(), path, targets.whyUnreadable(path).orElse(Text.NONE))
                .fixedBy(Fix.Option.FREE_PATH.of(disk.target(), free), placeIsWrong && !free.isEmpty())
                .fixedBy(Fix.Option.RESTART_TO_MOVE.of(), remark == MigrationFinding.COPY_ENCRYPTED);
    }

    private Optional<Finding> base(MovingDisk disk) {
        return plan.baseOf(disk).flatMap(base -> {
            Presence presence = facts.presence(base.source());
            boolean otherSize = facts.destination()
                    .storage()
                    .volume(base.source())
                    .filter(there -> size(base.source()).capacity() > 0
                            && there.size().capacity() != size(base.source()).capacity())
                    .isPresent();
            Optional<MigrationFinding> remark =
                    Optional.of(MigrationFinding.BASE_UNPROVEN).filter(unused -> presence != Presence.SHARED);
            if (!HostPaths.isFile(plan.pathOf(disk))) {
                remark = Optional.of(MigrationFinding.BASE_NEEDS_FILE);
            } else if (presence == Presence.MISSING || otherSize) {
                remark = Optional.of(MigrationFinding.BASE_MISSING);
            }
            return remark.map(
                    found -> found.of(host(), disk.target(), base.source()).fixedBy(Fix.Option.WHOLE_DISKS.of()));
        });
    }

    private Finding room(StorageMap.Folder folder, List<FileCopy> copies) {
        long least = FileCopy.bytesOf(copies);
        long most = copies.stream()
                .mapToLong(copy -> copy.file().kind() == MachineFile.Kind.DISK
                        ? Math.max(copy.bytes(), capacityOf(copy.file().disk()))
                        : copy.bytes())
                .sum();
        long free = folder.freeBytes()
                + replaced().stream()
                        .filter(old -> HostPaths.folder(old).equals(folder.path()))
                        .flatMap(old -> facts.destination().storage().volume(old).stream())
                        .mapToLong(old -> old.size().allocation())
                        .sum();
        MigrationFinding remark = most > free ? MigrationFinding.SPACE_TIGHT : MigrationFinding.SPACE_ENOUGH;
        return (least > free ? MigrationFinding.SPACE_SHORT : remark)
                .of(folder.path(), new Size(free), new Size(least), new Size(most));
    }

    private long capacityOf(String target) {
        return plan.copiedDisks().stream()
                .filter(disk -> disk.target().equals(target))
                .mapToLong(disk -> size(disk.source()).capacity())
                .sum();
    }

    private long dataIn(MovingDisk disk) {
        long capacity = size(disk.source()).capacity();
        long held = disk.chain().images().stream()
                .limit(plan.baseOf(disk).isPresent() ? 1 : Long.MAX_VALUE)
                .mapToLong(image -> size(image.source()).allocation())
                .sum();
        return HostPaths.isFile(plan.pathOf(disk)) ? Math.min(capacity, held) : capacity;
    }

    private Finding medium(MovingDisk drive) {
        MigrationFinding remark = drive.isNetworked()
                ? MigrationFinding.MEDIUM_PRESENT
                : switch (facts.presence(drive.source())) {
                    case MISSING -> MigrationFinding.MEDIUM_MISSING;
                    case UNKNOWN -> MigrationFinding.MEDIUM_UNKNOWN;
                    // Two downloads of the same ISO have different timestamps, so only the size is compared.
                    default ->
                        facts.sourceFacts().storage().volume(drive.source()).stream()
                                        .allMatch(here -> facts.destination().storage().volume(drive.source()).stream()
                                                .allMatch(there -> there.size().capacity()
                                                        == here.size().capacity()))
                                ? MigrationFinding.MEDIUM_PRESENT
                                : MigrationFinding.MEDIUM_DIFFERENT;
                };
        return remark.neededToStart(plan.options(), host(), drive.target(), drive.source());
    }

    private boolean isEncrypted(MovingDisk disk) {
        return facts.sourceFacts().devices("disk").stream()
                .filter(xml -> Disks.location(xml).equals(disk.source()))
                .anyMatch(Disks::isEncrypted);
    }

    private ImageSize size(String image) {
        return facts.sourceFacts().sizes().getOrDefault(image, new ImageSize(0, 0));
    }

    private String host() {
        return facts.destination().host();
    }
}
