package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.storage.StorageMap;

/** Works out the marks to store in a machine's metadata after a migration. */
public record MarksAfterMove(MigrationChecks checks) {
    private static final int MOST_OLD_COPIES = 256;

    /** {@code left} is the source's storage, read after the machine stopped writing to it. */
    public MoveMarks of(StorageMap left) {
        MoveMarks before = source().marks();
        Optional<MoveMarks.HostName> home = before.home()
                .or(() -> Optional.of(here()).filter(unused -> checks.options().has(MigrationOption.REMEMBER_HOME)))
                .filter(host -> !host.isSame(there()));
        return new MoveMarks(
                home,
                Stream.concat(oldCopies(left).stream(), earlierCopies(before))
                        .limit(MOST_OLD_COPIES)
                        .toList(),
                networks(before));
    }

    /** The files that stay on the source and are no longer needed. */
    public List<MoveMarks.OldCopy> oldCopies(StorageMap left) {
        Relocation moved = new Relocation(checks.copies(), source().storage());
        return leftFiles().stream()
                .flatMap(path -> left.volume(path).stream())
                .map(volume -> new MoveMarks.OldCopy(
                        here(),
                        volume.path(),
                        volume.fingerprint(),
                        isCopied(volume.path()) ? moved.pathOf(volume.path()) : ""))
                .toList();
    }

    /** The paths of the files that stay on the source and are no longer needed. */
    public List<String> leftFiles() {
        MigrationOptions options = checks.options();
        return source().files().stream()
                .filter(file -> isCopied(file.path())
                        || (!options.isOffline()
                                && !options.has(MigrationOption.INCREMENTAL)
                                && options.copies().containsKey(file.disk())))
                .filter(file -> file.kind() != MachineFile.Kind.BASE || !mayServeOtherHosts(file.path()))
                .map(MachineFile::path)
                .toList();
    }

    // The source cannot know about machines on other hosts that use a shared image as their base.
    private boolean mayServeOtherHosts(String base) {
        return checks.facts().presence(base) == Presence.SHARED
                || source().storage()
                        .folderOf(base)
                        .filter(StorageMap.Folder::networked)
                        .isPresent();
    }

    private boolean isCopied(String path) {
        return checks.copies().stream().anyMatch(copy -> copy.file().path().equals(path));
    }

    private Stream<MoveMarks.OldCopy> earlierCopies(MoveMarks before) {
        Relocation moved = new Relocation(checks.copies(), source().storage());
        return before.oldCopies().stream()
                .filter(old -> !old.host().isSame(there()) || isStillThere(old))
                .filter(old -> !old.host().isSame(here()) || !leftFiles().contains(old.path()))
                .map(old -> new MoveMarks.OldCopy(
                        old.host(),
                        old.path(),
                        old.stamp(),
                        old.host().isSame(there()) ? "" : moved.pathOf(old.copy())));
    }

    private boolean isStillThere(MoveMarks.OldCopy old) {
        return !checks.replaced().contains(old.path())
                && checks.facts().destination().storage().isUnchanged(old.path(), old.stamp());
    }

    private List<MoveMarks.Rewired> networks(MoveMarks before) {
        MigrationOptions options = checks.options();
        Stream<MoveMarks.Rewired> earlier = before.networks().stream()
                .filter(old -> !old.host().isSame(there()) && !old.host().isSame(here()))
                .map(old -> new MoveMarks.Rewired(
                        old.host(),
                        old.was(),
                        options.networkFor(new NetworkName(old.now(), false)).name()));
        return Stream.concat(
                        checks.plan().rewired().stream()
                                .map(own -> new MoveMarks.Rewired(
                                        here(), own, options.networkFor(own).name())),
                        earlier)
                .toList();
    }

    private MoveMarks.HostName here() {
        return source().name().toldFrom(there());
    }

    private MoveMarks.HostName there() {
        return checks.facts().destination().name();
    }

    private SourceFacts source() {
        return checks.facts().sourceFacts();
    }
}
