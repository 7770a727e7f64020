package org.virtloom.connection.api.backup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Reads the manifests in a host's folders. */
public record BackupFolders(Driver driver) {
    /** Downloads are slow calls, of which a connection takes few at a time. */
    private static final int AT_ONCE = 8;

    /**
     * A folder by its path, in a pool or not, or by its pool's name. One that does not exist has no backups.
     *
     * @param machine whose backups to read; empty for all
     */
    public CompletableFuture<BackupSet> read(String folder, Optional<UUID> machine) {
        return readOf(folder, keysOf(machine));
    }

    /** The same, for the machines whose {@link BackupName#keyOf} key matches. */
    public CompletableFuture<BackupSet> readOf(String folder, Predicate<String> machine) {
        return new HostChoices(driver)
                .pools()
                .thenCompose(pools -> poolFor(folder, pools)
                        .map(pool -> read(pool, machine))
                        .orElseGet(() -> outsidePools(folder, machine)));
    }

    /** Reads the backups of every pool that has any. */
    public CompletableFuture<List<BackupSet>> readAll(Optional<UUID> machine) {
        return filePools()
                .thenCompose(pools -> Futures.all(pools.stream()
                        .map(pool -> Futures.orElse(
                                read(pool, keysOf(machine)), refusal -> true, BackupSet.empty(pool.path())))
                        .toList()))
                .thenApply(sets -> sets.stream()
                        .filter(set -> !(set.backups().isEmpty()
                                && set.unfinished().isEmpty()
                                && set.unreadable().isEmpty()))
                        .toList());
    }

    /**
     * The time of each machine's latest backup in any pool, by {@link BackupName#keyOf}. It reads only volume names.
     */
    public CompletableFuture<Map<String, Instant>> latest() {
        return filePools()
                .thenCompose(pools -> Futures.all(pools.stream()
                        .map(pool -> Futures.orElse(
                                driver.call(new PoolLookup(pool.name()), Priority.BACKGROUND)
                                        .thenCompose(ref -> driver.call(new ListVolumes(ref), Priority.BACKGROUND)),
                                refusal -> true,
                                List.<VolumeRef>of()))
                        .toList()))
                .thenApply(lists -> lists.stream()
                        .flatMap(List::stream)
                        .flatMap(volume -> BackupName.ofFile(volume.name(), BackupName.MANIFEST).stream())
                        .collect(Collectors.toMap(
                                BackupName::machineKey,
                                BackupName::time,
                                (one, other) -> one.isAfter(other) ? one : other)));
    }

    public static Optional<Pool> poolFor(String folder, List<Pool> pools) {
        String path = HostPaths.normal(folder).replaceFirst("(?<=.)/$", "");
        return pools.stream()
                .filter(pool -> pool.holdsFiles()
                        && (pool.path().equals(path) || pool.name().equals(folder)))
                .findFirst();
    }

    private CompletableFuture<List<Pool>> filePools() {
        return new HostChoices(driver)
                .pools()
                .thenApply(pools -> pools.stream().filter(Pool::holdsFiles).toList());
    }

    private CompletableFuture<BackupSet> outsidePools(String folder, Predicate<String> machine) {
        if (!folder.startsWith("/")) {
            throw new ExplainedException(Text.of("backups.noSuchPool", folder), "");
        }
        String any = HostPaths.normal(folder + "/" + BackupName.MANIFEST);
        return new ImageSurvey(driver)
                .within(
                        Set.of(any),
                        storage -> storage.folderOf(any)
                                .map(open -> read(new Pool(open.pool(), "dir", open.path(), 0), machine))
                                .orElseGet(() -> {
                                    if (!storage.lacks(any)) {
                                        throw new ExplainedException(
                                                Text.of("backups.check.folderUnread", folder),
                                                storage.whyUnreadable(any)
                                                        .orElse(Text.NONE)
                                                        .toString());
                                    }
                                    return completedFuture(BackupSet.empty(HostPaths.folder(any)));
                                }));
    }

    private CompletableFuture<BackupSet> read(Pool pool, Predicate<String> machine) {
        return driver.call(new PoolLookup(pool.name()))
                .thenCompose(ref ->
                        new Pools(driver).refreshIfPossible(ref).thenCompose(done -> driver.call(new ListVolumes(ref))))
                .thenCompose(volumes -> {
                    Set<String> files = volumes.stream().map(VolumeRef::name).collect(Collectors.toUnmodifiableSet());
                    Reading reading = new Reading();
                    List<CompletableFuture<Done>> lanes =
                            new ArrayList<>(Collections.nCopies(AT_ONCE, completedFuture(Done.DONE)));
                    int next = 0;
                    for (VolumeRef volume : volumes) {
                        Optional<BackupName> name = BackupName.ofFile(volume.name(), BackupName.MANIFEST)
                                .or(() -> BackupName.ofFile(volume.name(), BackupName.PENDING))
                                .filter(found -> machine.test(found.machineKey()));
                        if (name.isPresent()) {
                            int lane = next++ % AT_ONCE;
                            lanes.set(
                                    lane,
                                    lanes.get(lane).thenCompose(done -> readManifest(volume, name.get(), reading)));
                        }
                    }
                    return Futures.all(lanes).thenApply(done -> reading.toSet(pool.path(), files));
                });
    }

    private CompletableFuture<Done> readManifest(VolumeRef volume, BackupName name, Reading reading) {

        boolean finished = volume.name().endsWith(BackupName.MANIFEST);
        return download(volume).handleAsync((content, failure) -> {
            if (failure != null && !(Futures.unwrap(failure) instanceof LibvirtException)) {
                throw new CompletionException(Futures.unwrap(failure));
            }
            try {
                if (failure == null) {
                    (finished ? reading.finished : reading.begun).add(ManifestXml.read(name, content));
                } else {
                    reading.unreadable.put(name, Failures.of(failure).cause());
                }
            } catch (InputException e) {
                reading.unreadable.put(name, e.text());
            }
            return Done.DONE;
        });
    }

    // After a reconnection the stream may have delivered its first bytes twice, which would look like a damaged file.
    private CompletableFuture<byte[]> download(VolumeRef volume) {
        int reconnections = driver.reconnections();
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        return driver.openStream(new VolumeDownload(volume, 0, ManifestXml.MOST_BYTES, 0), content::writeBytes)
                .thenCompose(DataStream::ended)
                .thenCompose(done -> driver.reconnections() == reconnections
                        ? completedFuture(content.toByteArray())
                        : download(volume));
    }

    private static Predicate<String> keysOf(Optional<UUID> machine) {
        return machine.map(BackupName::keyOf)
                .<Predicate<String>>map(key -> key::equals)
                .orElse(any -> true);
    }

    private static final class Reading {
        final Queue<Backup> finished = new ConcurrentLinkedQueue<>();
        final Queue<Backup> begun = new ConcurrentLinkedQueue<>();
        final Map<BackupName, Text> unreadable = new ConcurrentHashMap<>();

        BackupSet toSet(String folder, Set<String> files) {
            Function<Queue<Backup>, List<Backup>> sorted = all -> all.stream()
                    .sorted(Comparator.comparing(Backup::time).thenComparing(Backup::machineName))
                    .toList();
            finished.forEach(each -> {
                begun.removeIf(other -> other.name().equals(each.name()));
                unreadable.remove(each.name());
            });
            return new BackupSet(folder, sorted.apply(finished), sorted.apply(begun), Map.copyOf(unreadable), files);
        }
    }
}
