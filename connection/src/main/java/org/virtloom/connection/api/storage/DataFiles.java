package org.virtloom.connection.api.storage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.media.Qcow2DataFile;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;

/**
 * Finds the external data files of qcow2 images. Only the live XML lists them, and only since libvirt 10.10; pools do
 * not report them. So this reads the headers of the images that are small enough to contain only metadata.
 */
record DataFiles(Driver driver) {
    private static final long FIXED_TABLE_BYTES = 4 << 20;
    // An entry of 8 bytes for each cluster, at twice what the smallest usual cluster needs.
    private static final long DATA_BYTES_PER_TABLE_BYTE = 256;
    // Each download holds a thread and a file open on the host.
    private static final int AT_ONCE = 4;

    /** The uses of data files that the domain XML does not list. */
    CompletableFuture<List<ImageUse>> usesIn(StorageMap storage) {
        Map<String, List<ImageUse>> users = storage.usersByPath();
        List<Volume> candidates = users.keySet().stream()
                .flatMap(path -> storage.volume(path).stream())
                .filter(DataFiles::mayHaveOne)
                .toList();
        return Futures.atMost(
                        AT_ONCE,
                        candidates,
                        volume -> read(volume)
                                .thenApply(file -> file.stream()
                                        .flatMap(path -> users.getOrDefault(volume.path(), List.of()).stream()
                                                .map(use -> new ImageUse(
                                                        use.domain(),
                                                        use.machine(),
                                                        use.snapshot(),
                                                        List.of(path),
                                                        false,
                                                        false)))
                                        .toList()))
                .thenApply(found -> found.stream().flatMap(List::stream).toList());
    }

    private static boolean mayHaveOne(Volume volume) {
        return volume.format().equals("qcow2")
                && HostPaths.isFile(volume.path())
                && volume.size().allocation()
                        < FIXED_TABLE_BYTES + volume.size().capacity() / DATA_BYTES_PER_TABLE_BYTE;
    }

    private CompletableFuture<Optional<String>> read(Volume volume) {
        return new Volumes(driver)
                .head(volume, Qcow2DataFile.HEADER_LENGTH)
                .thenApply(header -> Qcow2DataFile.nameIn(header)
                        .map(name -> name.startsWith("/") ? name : HostPaths.folder(volume.path()) + "/" + name));
    }
}
