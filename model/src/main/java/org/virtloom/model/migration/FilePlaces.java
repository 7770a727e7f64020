package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;

/** Chooses which files of a machine that is shut off are copied, and where to. */
public record FilePlaces(MigrationFacts facts, MigrationOptions options) {
    /** The paths that must be looked up on the destination. */
    public Set<String> candidates() {
        return Stream.concat(
                        options.copies().values().stream(),
                        copied().stream().flatMap(file -> candidatesFor(file).stream()))
                .collect(Collectors.toSet());
    }

    /** A copy for which no place is free has an empty target. */
    List<FileCopy> copies(StorageMap targets) {
        Set<String> taken = new HashSet<>(options.copies().values());
        List<FileCopy> copies = new ArrayList<>();
        for (MachineFile file : copied()) {
            boolean fixed = file.kind() == MachineFile.Kind.DISK || file.kind() == MachineFile.Kind.TPM_STATE;
            String target = candidatesFor(file).stream()
                    .filter(path -> fixed || (isFree(file, path, targets) && taken.add(path)))
                    .findFirst()
                    .orElse("");
            copies.add(FileCopy.of(file, target, source().storage()));
        }
        return copies;
    }

    /**
     * The files, other than the disks' top images, that are not copied and so must already exist on the destination.
     */
    List<MachineFile> staying() {
        return source().files().stream()
                .filter(file -> file.kind() != MachineFile.Kind.DISK && !isCopied(file))
                .toList();
    }

    /** Candidate paths in a folder: the plain name first, then numbered ones. */
    static Stream<String> numbered(String folder, String name) {
        return IntStream.rangeClosed(1, 9)
                .mapToObj(number -> HostPaths.normal(
                        folder + "/" + (number == 1 ? name : name.replaceFirst("(\\.\\w+)?$", "-" + number + "$0"))));
    }

    private List<MachineFile> copied() {
        return options.isOffline()
                ? source().files().stream().filter(this::isCopied).toList()
                : List.of();
    }

    private boolean isCopied(MachineFile file) {
        boolean shared = facts.presence(file.path()) == Presence.SHARED;
        if (file.isState()) {
            return !shared || (!options.copies().isEmpty() && !isNamedTpm(file));
        }
        Optional<MachineFile> top = topOf(file);
        if (top.isEmpty()) {
            return !shared;
        }
        // A disk that is not copied keeps its header, which still names the old backing files.
        if (!options.copies().containsKey(file.disk())) {
            return false;
        }
        return file.kind() != MachineFile.Kind.BASE
                || !(options.has(MigrationOption.INCREMENTAL)
                        || (shared && facts.presence(top.get().path()) != Presence.SHARED));
    }

    private List<String> candidatesFor(MachineFile file) {
        Destination.StateFolders folders = facts.destination().folders();
        String name = HostPaths.fileName(file.path());
        Stream<String> places = switch (file.kind()) {
            case DISK -> Stream.of(HostPaths.normal(options.copies().getOrDefault(file.disk(), "")));
            case TPM_STATE ->
                isNamedTpm(file)
                        ? Stream.of(file.path())
                        : folders.tpm().stream().map(folder -> folder + "/" + name);
            case UEFI_VARIABLES ->
                Stream.concat(
                        facts.earlierPlace(file.path()).stream(),
                        folders.variables().stream().flatMap(folder -> numbered(folder, name)));
            case SNAPSHOT, BASE -> besideItsDisk(file);
        };
        return places.toList();
    }

    private Stream<String> besideItsDisk(MachineFile file) {
        String machine = source().domain().name().replace('/', '-');
        String own = HostPaths.fileName(file.path());
        // Machines that share a base may move at the same time, and each gets a copy of its own.
        String name = file.kind() == MachineFile.Kind.BASE && !own.contains(machine) ? machine + "-" + own : own;
        Optional<MachineFile> top = topOf(file).filter(disk -> options.copies().containsKey(disk.disk()));
        Optional<String> chosen =
                top.map(disk -> HostPaths.normal(options.copies().getOrDefault(disk.disk(), "")));
        boolean goesBack = top.isEmpty() || facts.earlierPlace(top.get().path()).equals(chosen);
        boolean keepsFolder =
                top.isEmpty() || chosen.map(HostPaths::folder).equals(top.map(disk -> HostPaths.folder(disk.path())));
        Stream<String> folders = Stream.of(
                        Stream.of(HostPaths.folder(file.path())).filter(folder -> keepsFolder),
                        chosen.stream().map(HostPaths::folder),
                        MovingDisk.usualPool(facts.destination().pools()).stream())
                .flatMap(Function.identity());
        return Stream.concat(
                        facts.earlierPlace(file.path()).filter(path -> goesBack).stream(),
                        folders.distinct().flatMap(folder -> numbered(folder, name)))
                .filter(HostPaths::isFile);
    }

    // The folder for UEFI variables is made when it is missing.
    private boolean isFree(MachineFile file, String path, StorageMap targets) {
        return facts.replaces(options, path)
                || (targets.lacks(path)
                        && (file.isState() || targets.folderOf(path).isPresent()));
    }

    private boolean isNamedTpm(MachineFile file) {
        return file.kind() == MachineFile.Kind.TPM_STATE
                && !TpmState.pathsIn(source().current()).isEmpty();
    }

    private Optional<MachineFile> topOf(MachineFile file) {
        return source().files().stream()
                .filter(each ->
                        each.kind() == MachineFile.Kind.DISK && each.disk().equals(file.disk()))
                .findFirst();
    }

    private SourceFacts source() {
        return facts.sourceFacts();
    }
}
