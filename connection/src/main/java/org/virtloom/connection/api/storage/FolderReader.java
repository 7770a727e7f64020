package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Reads the pools and folders of one survey, following backing chains from folder to folder. */
final class FolderReader {

    private static final int ACTIVE = 2;
    // The types dir, fs, netfs, logical, zfs and vstorage, which are those of Pool.canMakePaths.
    private static final int WITH_PATHS = 1 << 6 | 1 << 7 | 1 << 8 | 1 << 9 | 1 << 17 | 1 << 18;

    private final Driver driver;
    private final Set<String> images = ConcurrentHashMap.newKeySet();

    private final boolean everything;
    private final Queue<Volume> volumes = new ConcurrentLinkedQueue<>();
    private final Queue<StorageMap.Folder> folders = new ConcurrentLinkedQueue<>();
    private final Queue<Pool> pools = new ConcurrentLinkedQueue<>();
    private final Map<String, String> links = new ConcurrentHashMap<>();
    private final Queue<PoolRef> transientPools = new ConcurrentLinkedQueue<>();
    private final Map<String, Text> unreadable = new ConcurrentHashMap<>();
    private final Set<String> tried = ConcurrentHashMap.newKeySet();

    FolderReader(Driver driver, Set<String> images, boolean everything) {
        this.driver = driver;
        this.everything = everything;
        include(images);
    }

    /** Adds images later. A scan of the whole host needs them only after it has read the pools and their users. */
    void include(Set<String> more) {
        more.stream().map(HostPaths::normal).forEach(images::add);
    }

    boolean readsEverything() {
        return everything;
    }

    CompletableFuture<StorageMap> read(CompletableFuture<List<ImageUse>> uses) {
        CompletableFuture<List<PoolRef>> withPaths =
                everything ? listPools(ACTIVE | WITH_PATHS) : completedFuture(List.of());
        return listPools(ACTIVE)
                .thenCombine(
                        withPaths,
                        (active, refreshable) -> active.stream()
                                .map(pool -> Futures.orElse(
                                        everything ? readPool(pool, refreshable.contains(pool)) : readPoolIfNamed(pool),
                                        refusal -> refusal.is(ErrorCode.NO_STORAGE_POOL),
                                        Done.DONE))
                                .toList())
                .thenCompose(Futures::all)
                .thenCompose(done -> uses)
                .thenComposeAsync(this::followLooseEnds)
                .thenComposeAsync(this::addDataFiles);
    }

    CompletableFuture<?> close() {
        return Futures.all(
                transientPools.stream().map(new TemporaryPools(driver)::stop).toList());
    }

    // A host without a storage driver has no pools, and its folders then count as unreadable.
    private CompletableFuture<List<PoolRef>> listPools(int flags) {
        return Futures.orElse(driver.call(new ListPools(flags)), LibvirtException::isUnsupported, List.of());
    }

    private CompletableFuture<StorageMap> followLooseEnds(List<ImageUse> uses) {
        StorageMap seen = new StorageMap(
                uses,
                List.copyOf(volumes),
                List.copyOf(folders),
                Map.copyOf(unreadable),
                List.copyOf(pools),
                Map.copyOf(links));
        Stream<String> wanted = everything
                ? Stream.of(images, seen.looseEnds(), seen.unlisted()).flatMap(Set::stream)
                : images.stream();
        Stream<CompletableFuture<Done>> moreFolders = wanted.map(HostPaths::normal)
                .filter(image -> isFile(image) && seen.folderOf(image).isEmpty())
                .map(HostPaths::folder)
                .filter(tried::add)
                .map(this::readFolder);
        Stream<CompletableFuture<Done>> moreLinks = seen.unknownDevices().keySet().stream()
                .filter(device -> everything && tried.add(device))
                .map(this::readLink);
        List<CompletableFuture<Done>> next =
                Stream.concat(moreFolders, moreLinks).toList();
        return next.isEmpty()
                ? completedFuture(seen)
                : Futures.all(next).thenComposeAsync(done -> followLooseEnds(uses));
    }

    // A path can also reach the devices by way of "..".
    private static boolean isFile(String image) {
        return HostPaths.isFile(image) && !HostPaths.isSpecial(image.replaceFirst(".*/\\.\\.(?=/)", ""));
    }

    // A data file has no qcow2 header, so a survey of qcow2 images alone need not look for data files.
    private CompletableFuture<StorageMap> addDataFiles(StorageMap seen) {
        boolean onlyQcow2 = !images.isEmpty()
                && images.stream()
                        .flatMap(image -> seen.volume(image).stream())
                        .allMatch(volume -> volume.format().equals("qcow2"));
        // Reading headers is slow, so on a large host a form skips it. The operation reads them before it acts.
        boolean leftToTheOperation =
                driver.knownImages().filter(known -> !known.isEmpty()).isPresent();
        if (!everything || onlyQcow2 || leftToTheOperation) {
            return completedFuture(seen);
        }
        return new DataFiles(driver)
                .usesIn(seen)
                .thenComposeAsync(more -> more.isEmpty()
                        ? completedFuture(seen)
                        : followLooseEnds(Stream.concat(seen.uses().stream(), more.stream())
                                .toList()));
    }

    // A pool of LUNs or partitions finds its devices by any path. Never make a pool of a device folder to learn more:
    // that opens each device, and opening a watchdog restarts the host.
    private CompletableFuture<Done> readLink(String device) {
        return Futures.orElse(
                driver.call(new VolumeLookupByPath(device), Priority.BACKGROUND).thenApply(volume -> {
                    links.put(HostPaths.normal(device), volume.pool() + "/" + volume.name());
                    return Done.DONE;
                }),
                refusal -> true,
                Done.DONE);
    }

    private CompletableFuture<Done> readFolder(String path) {
        return new TemporaryPools(driver)
                .create(path)
                .thenCompose(ref -> {
                    transientPools.add(ref);
                    return readPool(ref, false);
                })
                .exceptionallyCompose(failure -> {
                    if (!(Futures.unwrap(failure) instanceof LibvirtException refused)) {
                        return failedFuture(failure);
                    }
                    Text why = Failures.of(refused).cause();
                    // libvirt uses one error code for every folder that it cannot open, so check the system's message.
                    unreadable.put(
                            path, refused.getMessage().contains("No such file") ? StorageMap.missingFolder(why) : why);
                    return completedFuture(Done.DONE);
                });
    }

    private CompletableFuture<Done> readPoolIfNamed(PoolRef ref) {
        return describe(ref).thenCompose(pool -> {
            if (images.stream()
                    .map(HostPaths::folder)
                    .anyMatch(folder -> folder.equals(pool.path()) || folder.equals(pool.name()))) {
                return readPool(ref, pool.canMakePaths());
            }
            pools.add(pool);
            return completedFuture(Done.DONE);
        });
    }

    private CompletableFuture<Done> readPool(PoolRef ref, boolean refresh) {
        // A busy pool cannot be refreshed. Its earlier volume list is still used, but is not treated as complete.
        CompletableFuture<Boolean> fresh = refresh
                ? Futures.orElse(driver.call(new PoolRefresh(ref)).thenApply(done -> true), refusal -> true, false)
                : completedFuture(true);
        return fresh.thenCompose(complete -> {
            CompletableFuture<List<VolumeRef>> volumeList = driver.call(new ListVolumes(ref));
            return describe(ref)
                    .thenCompose(pool -> volumeList.thenCompose(listed -> readVolumes(pool, listed, complete)));
        });
    }

    private CompletableFuture<Done> readVolumes(Pool pool, List<VolumeRef> listed, boolean complete) {
        pools.add(pool);
        List<VolumeRef> wanted = listed.stream()
                .filter(volume -> everything
                        || images.contains(pool.path() + "/" + volume.name())
                        || images.contains(pool.name() + "/" + volume.name()))
                .toList();
        return Futures.atMost(ImageUses.MOST_QUEUED, wanted, this::readVolume).thenApply(all -> {
            if (complete) {
                folders.add(new StorageMap.Folder(
                        pool.path(),
                        pool.name(),
                        pool.availableBytes(),
                        pool.type().equals("netfs")));
            }
            return Done.DONE;
        });
    }

    // A volume that cannot be read still exists, and its name is taken.
    private CompletableFuture<Boolean> readVolume(VolumeRef ref) {
        return Futures.orElse(driver.call(new VolumeGetXml(ref), Priority.BACKGROUND), refusal -> true, "<volume/>")
                .thenApplyAsync(xml -> volumes.add(Volume.of(ref.pool(), ref.key(), XmlParser.parseTrusted(xml))));
    }

    private CompletableFuture<Pool> describe(PoolRef ref) {
        return driver.call(new PoolGetXml(ref, 0)).thenApply(xml -> Pool.of(XmlParser.parseTrusted(xml)));
    }
}
