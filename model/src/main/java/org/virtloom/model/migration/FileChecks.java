package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;

/** Checks that the files of a shut-off machine can be copied, given the destinations chosen for its disks. */
record FileChecks(MigrationFacts facts, MigrationOptions options, StorageMap targets) {
    List<Finding> findings() {
        FilePlaces places = new FilePlaces(facts, options);
        return Stream.concat(
                        places.copies(targets).stream().flatMap(copy -> obstacle(copy).stream()),
                        places.staying().stream().flatMap(file -> inPlace(file).stream()))
                .toList();
    }

    /** {@code place} names the host or the pool that the copy goes to. */
    static Optional<Finding> obstacleToCopying(FileCopy copy, StorageMap source, String place) {
        String path = copy.file().path();
        if (source.volume(path).isEmpty()) {
            return Optional.of(MigrationFinding.FILE_UNREADABLE.of(
                    path, source.whyUnreadable(path).orElse(Text.NONE)));
        }
        if (copy.target().isEmpty()) {
            return Optional.of(MigrationFinding.FILE_NOWHERE.of(place, path));
        }
        // The copy of a file is as long as the file is now, and a device cannot grow.
        return Optional.of(MigrationFinding.FILE_NEEDS_POOL.of(path, copy.file().format()))
                .filter(blocker -> !copy.file().format().equals("raw")
                        && HostPaths.isFile(path)
                        && !HostPaths.isFile(copy.target()));
    }

    private Optional<Finding> obstacle(FileCopy copy) {
        return obstacleToCopying(copy, facts.sourceFacts().storage(), host()).or(() -> olderTpmState(copy));
    }

    private Optional<Finding> olderTpmState(FileCopy copy) {
        return Optional.of(MigrationFinding.TPM_SET_ASIDE.of(host(), HostPaths.folder(copy.target())))
                .filter(note -> copy.file().kind() == MachineFile.Kind.TPM_STATE
                        && targets.volume(copy.target()).isPresent()
                        && !facts.replaces(options, copy.target()));
    }

    // A disk that is not copied has its own finding, which also covers its backing files.
    private Optional<Finding> inPlace(MachineFile file) {
        boolean diskIsThere = options.copies().containsKey(file.disk())
                || facts.sourceFacts().files().stream()
                        .filter(top -> top.kind() == MachineFile.Kind.DISK
                                && top.disk().equals(file.disk()))
                        .allMatch(top -> facts.presence(top.path()) == Presence.SHARED);
        Presence presence = facts.presence(file.path());
        if (!diskIsThere || presence == Presence.SHARED) {
            return Optional.empty();
        }
        return Optional.of((presence == Presence.MISSING ? MigrationFinding.FILE_STAYS : MigrationFinding.FILE_UNPROVEN)
                .neededToStart(options, host(), file.path())
                .fixedBy(
                        options.copies().containsKey(file.disk())
                                ? Fix.Option.WHOLE_DISKS.of()
                                : Fix.Option.COPY_DISK.of(file.disk())));
    }

    private String host() {
        return facts.destination().host();
    }
}
