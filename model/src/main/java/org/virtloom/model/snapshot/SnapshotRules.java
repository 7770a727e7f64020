package org.virtloom.model.snapshot;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/**
 * Checks snapshot actions against the machine's state, and proposes the settings of a new snapshot. An obstacle is
 * empty if the action is possible.
 */
public record SnapshotRules(Domain machine, SnapshotAdvice advice) {
    /** The files of one new snapshot: beside the disks, and with the time in their names. */
    public record Files(String machine, List<SnapshotDisk> disks, LocalDateTime time) {
        public String overlay(SnapshotDisk disk) {
            return beside(Stream.concat(Stream.of(disk), disks.stream()), "-" + disk.target() + ".qcow2");
        }

        public String memory() {
            return beside(disks.stream(), ".memory");
        }

        // If no disk is a file, no folder is known to be large enough and permanent, so the user must name one.
        private String beside(Stream<SnapshotDisk> candidates, String suffix) {
            return candidates
                    .filter(disk -> disk.writable() && disk.isFile())
                    .findFirst()
                    .map(disk -> List.of(new DomainOutline.Disk(disk.target(), "disk", disk.source())))
                    .map(neighbour ->
                            MemoryFile.fresh(machine, neighbour, time, suffix).path())
                    .orElse("");
        }

        private boolean has(String file) {
            return file.equals(memory()) || disks.stream().map(this::overlay).anyMatch(file::equals);
        }
    }

    public Files files(Instant now) {
        Files files = new Files(machine.name(), advice.disks(), LocalDateTime.ofInstant(now, ZoneId.systemDefault()));
        return advice.tree().all().stream().flatMap(Snapshot::files).anyMatch(files::has)
                ? files(now.plusSeconds(1))
                : files;
    }

    public List<SnapshotKind> kinds() {
        return Stream.of(SnapshotKind.values())
                .filter(kind -> machine.state().isActive() || kind != SnapshotKind.WITH_MEMORY)
                .toList();
    }

    public SnapshotKind proposedKind() {
        boolean external = advice.prefersExternal();
        return kinds().stream()
                .filter(kind -> kindObstacle(kind).isEmpty())
                .min(Comparator.comparing(kind -> kind.isExternal() != external))
                .orElse(SnapshotKind.INTERNAL);
    }

    /** The snapshot that the form proposes by default. */
    public NewSnapshot proposal(String name, String description, Instant now) {
        return snapshot(name, description, proposedKind(), now, SnapshotDisk::wanted);
    }

    /** The snapshot that keeps the current state through a revert. */
    public NewSnapshot presentState(String name, Snapshot target, Instant now) {
        return snapshot(
                name,
                Text.of("snapshots.revert.keptDescription", target.name()).toString(),
                advice.keepingKind(target),
                now,
                disk -> disk.wanted() || target.disk(disk.target()).isPresent());
    }

    public Text kindObstacle(SnapshotKind kind) {
        return kind.isExternal() && machine.managedSave() ? whileSaved() : advice.createObstacle(kind);
    }

    public Text keepObstacle(Snapshot target) {
        if (machine.state() == DomainState.SUSPENDED) {
            return Text.of("snapshots.cannot.keepAsleep");
        }
        return target.isExternal() && machine.managedSave() ? whileSaved() : advice.keepObstacle(target);
    }

    public Text deleteObstacle(Deletion deletion) {
        Text obstacle = advice.deleteObstacle(deletion);
        if (!obstacle.isEmpty() || deletion.merged().isEmpty()) {
            return obstacle;
        }
        if (machine.state() == DomainState.PAUSED
                && advice.wasSavedWhilePaused()
                && deletion.merged().stream().anyMatch(advice::isMergedWhenDeleted)) {
            return Text.of("snapshots.cannot.mergeWhilePaused");
        }
        return machine.managedSave() ? whileSaved() : Text.NONE;
    }

    /** The delete obstacle as a finding, with a fix if there is one. */
    public Optional<Finding> blockerOf(Deletion deletion) {
        Text obstacle = deleteObstacle(deletion);
        return blocker("cannot-delete", obstacle).map(finding -> {
            if (obstacle.is("snapshots.cannot.mergeWhilePaused")) {
                return finding.fixedBy(Fix.Change.RESUME.of());
            }
            if (obstacle.equals(whileSaved())) {
                return finding.fixedBy(Fix.Change.START.of());
            }
            if (obstacle.contains("snapshots.cannot.deleteMoved")
                    && machine.persistent()
                    && machine.state().isExecuting()) {
                return finding.fixedBy(Fix.Change.SHUT_DOWN.of());
            }
            if (deletion.doomed().size() == 1
                    && (obstacle.contains("snapshots.cannot.deleteBranches")
                            || obstacle.contains("snapshots.cannot.deleteHolder"))) {
                return finding.fixedBy(Fix.Option.WITH_DESCENDANTS.of());
            }
            return finding.fixedBy(
                    Fix.Option.RECORD_ONLY.of(),
                    Stream.of(
                                    "snapshots.cannot.deleteMoved",
                                    "snapshots.cannot.detached",
                                    "snapshots.cannot.deleteRuins",
                                    "snapshots.cannot.removeUsed")
                            .anyMatch(obstacle::contains));
        });
    }

    /** Throws unless the path is valid for a file of a new snapshot, and differs from {@code others}. */
    public void checkFile(String path, List<String> others) throws InputException {
        if (path.isEmpty()) {
            throw new InputException(Text.of("snapshots.file.noPlace"));
        }
        MemoryFile file = MemoryFile.parseTarget(path);
        if (others.stream().anyMatch(file::isAt)) {
            throw new InputException(Text.of("snapshots.file.twice"));
        }
        for (Snapshot snapshot : advice.tree().all()) {
            if (snapshot.files().anyMatch(file::isAt)) {
                throw new InputException(Text.of("snapshots.file.ofSnapshot", snapshot.name()));
            }
        }
    }

    /** The blocker for a new snapshot, as far as it can be found without reading the host's storage. */
    public Optional<Finding> blockerOf(NewSnapshot snapshot) {
        if (machine.state() == DomainState.SUSPENDED) {
            return blocker("machine-asleep", Text.of("snapshots.cannot.asleep"));
        }
        boolean empty =
                snapshot.kind() == SnapshotKind.DISK_ONLY && snapshot.files().isEmpty();
        return blockJob()
                .or(() -> blocker("snapshot-kind", kindObstacle(snapshot.kind())))
                .or(() -> blocker("no-disk", empty ? Text.of("snapshots.create.noDiskChosen") : Text.NONE))
                .or(() -> blocker("snapshot-name", namesObstacle(snapshot)));
    }

    public Optional<Finding> blockJob() {
        return blocker("block-job", advice.hasBlockJob() ? Text.of("snapshots.refused.blockJob") : Text.NONE);
    }

    private Text namesObstacle(NewSnapshot snapshot) {
        try {
            SnapshotText.checkName(snapshot.name(), snapshot.kind(), advice.tree());
            SnapshotText.checkDescription(snapshot.description());
            List<String> files = Stream.concat(
                            snapshot.overlays().values().stream().filter(file -> !file.isEmpty()),
                            snapshot.memory().map(MemoryFile::path).stream())
                    .toList();
            for (int index = 0; index < files.size(); index++) {
                checkFile(files.get(index), files.subList(0, index));
            }
            return Text.NONE;
        } catch (InputException wrong) {
            return wrong.text();
        }
    }

    private NewSnapshot snapshot(
            String name, String description, SnapshotKind kind, Instant now, Predicate<SnapshotDisk> included) {
        Files files = files(now);
        Map<String, String> overlays = new LinkedHashMap<>();
        if (kind.isExternal()) {
            advice.disks()
                    .forEach(disk -> overlays.put(
                            disk.target(), disk.writable() && included.test(disk) ? files.overlay(disk) : ""));
        }
        Optional<MemoryFile> memory =
                Optional.of(new MemoryFile(files.memory())).filter(file -> kind == SnapshotKind.WITH_MEMORY);
        return new NewSnapshot(name, description, kind, overlays, memory, false, false);
    }

    private static Optional<Finding> blocker(String id, Text obstacle) {
        return obstacle.isEmpty() ? Optional.empty() : Optional.of(Finding.of(id, Verdict.BLOCKER, obstacle));
    }

    // libvirt allows overlays to be added or removed during a managed save, which then resumes on a wrong or missing
    // image.
    private static Text whileSaved() {
        return Text.of("snapshots.cannot.whileSaved");
    }
}
