package org.virtloom.connection.query;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.uri.LibvirtUri;

/** Reads the backups in a host's folders. If no machine is given, those of all machines are read. */
public final class BackupQueries {
    /** The time of each machine's latest backup, by {@link BackupName#keyOf}. It is cheap. */
    public static final HostQuery<Map<String, Instant>> LATEST = driver -> new BackupFolders(driver).latest();

    private BackupQueries() {}

    public static HostQuery<BackupSet> in(String folder, Optional<UUID> machine) {
        return driver -> new BackupFolders(driver).read(folder, machine);
    }

    public static HostQuery<List<BackupSet>> inAllPools(Optional<UUID> machine) {
        return driver -> new BackupFolders(driver).readAll(machine);
    }

    /**
     * Candidate folders for backups, best first: a pool named for backups, or else a folder beside the default one for
     * disks.
     */
    public static HostQuery<List<String>> folders(LibvirtUri uri) {
        return driver -> new HostChoices(driver)
                .pools()
                .thenCombine(new DaemonFolders(driver, uri).images(), (pools, images) -> {
                    Map<Boolean, List<String>> byName = pools.stream()
                            .filter(Pool::holdsFiles)
                            .collect(Collectors.partitioningBy(
                                    Pool::isNamedForBackups, Collectors.mapping(Pool::path, Collectors.toList())));
                    return Stream.of(
                                    byName.getOrDefault(true, List.of()).stream(),
                                    images.map(folder -> HostPaths.folder(folder) + "/backups").stream(),
                                    byName.getOrDefault(false, List.of()).stream())
                            .flatMap(Function.identity())
                            .distinct()
                            .toList();
                });
    }

    /** A machine's checkpoints, which are the only record of the backups that the first release made. */
    public static HostQuery<List<Checkpoint>> checkpoints(Domain machine) {
        return driver -> new Checkpoints(driver).listIfOffered(machine);
    }
}
