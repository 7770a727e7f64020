package org.virtloom.connection.operation.transfer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.HeldFolders;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeLookup;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.media.VolumeBytes;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Access to one host's files by path, in pools or not, during one part of an operation. Its methods block. */
public final class HostFiles implements AutoCloseable {
    private static final Duration BUSY_PAUSE = Duration.ofSeconds(2);

    private static final int PACKET = 128 << 10;

    private final Steps steps;
    private final Driver driver;
    private final Map<String, PoolRef> folders = new HashMap<>();
    private final List<String> held = new ArrayList<>();
    private @Nullable List<Pool> pools;

    public HostFiles(Steps steps, Host host) {
        this(steps, steps.driverOf(host));
    }

    /** For the operation's own host. */
    public HostFiles(Steps steps) {
        this(steps, steps.driver());
    }

    private HostFiles(Steps steps, Driver driver) {
        this.steps = steps;
        this.driver = driver;
    }

    Driver driver() {
        return driver;
    }

    public List<Pool> pools() {
        if (pools == null) {
            pools = new HostChoices(driver).pools().join();
        }
        return pools;
    }

    public Optional<ImageBytes> bytes(String path) {
        return find(path)
                .map(ref -> new VolumeBytes(
                        driver, new Volume(ref.pool(), ref.name(), path, "", new ImageSize(0, 0), "", "")));
    }

    public Optional<VolumeRef> find(String path) {
        return existing(HostPaths.folder(path))
                .flatMap(pool -> Futures.orElse(
                                driver.call(new VolumeLookup(pool, HostPaths.fileName(path)))
                                        .thenApply(Optional::of),
                                refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                                Optional.<VolumeRef>empty())
                        .join());
    }

    /** The paths of a folder's files; none if it is missing. */
    public List<String> list(String folder) {
        return existing(folder).stream()
                .flatMap(pool -> driver.call(new ListVolumes(pool)).join().stream())
                .map(volume -> folder + "/" + volume.name())
                .sorted()
                .toList();
    }

    /** Creates a file at an unused path, readable only by its owner. It is deleted again if the operation fails. */
    public VolumeRef create(String path, String xml) {
        PoolRef pool = open(HostPaths.folder(path), true);
        steps.stopIfCancelled();
        return steps.make(path, () -> driver.call(new VolumeCreate(pool, xml)), made -> deleteLater(path));
    }

    public VolumeRef createEmpty(String path) {
        return create(path, emptyFile(path));
    }

    public void write(String path, byte[] content) {
        append(createEmpty(path), new ByteArrayInputStream(content), 0, content.length);
    }

    /** Writes a small file as part of an undo. It works even after a cancel, and registers no undo of its own. */
    private void writeBack(String path, byte[] content) {
        VolumeRef file = createLasting(path);
        if (content.length > 0) {
            DataStream<Done> stream = driver.openStream(new VolumeUpload(file, 0, content.length, 0), data -> {})
                    .join();
            for (int at = 0; at < content.length; at += PACKET) {
                stream.send(Arrays.copyOfRange(content, at, Math.min(content.length, at + PACKET)))
                        .join();
            }
            stream.finish();
            stream.ended().join();
        }
    }

    /** Creates an empty file that is kept even if the operation fails. */
    public VolumeRef createLasting(String path) {
        return driver.call(new VolumeCreate(open(HostPaths.folder(path), true), emptyFile(path)))
                .join();
    }

    public void append(VolumeRef file, InputStream rest, long offset, long length) {
        try {
            if (offset < length) {
                new Upload(steps, driver).append(file, rest, offset, length);
            }
        } catch (IOException e) {
            throw Transfer.explain(file.name(), e);
        }
    }

    /** Makes the host merge a qcow2 image and its backing chain into one new image. */
    public void flatten(String top, String path, String format, long capacity) {
        VolumeRef from = knownAsQcow2(top);
        PoolRef into = open(HostPaths.folder(path), true);
        String xml =
                new NewVolume("", HostPaths.fileName(path), capacity, HostPaths.isFile(path) ? format : "").toXml();
        steps.stopIfCancelled();
        steps.make(path, () -> driver.call(new VolumeClone(into, xml, from)), made -> deleteLater(path));
        steps.stopIfCancelled();
    }

    /** Reads the whole of a small file. */
    public byte[] read(String path) {
        ImageBytes bytes = bytes(path).orElseThrow();
        try {
            return bytes.read(0, Math.toIntExact(bytes.length()));
        } catch (IOException e) {
            throw Transfer.explain(path, e);
        }
    }

    /** Deletes a small file, and restores it with this content if the operation fails. */
    public void deleteUndoably(String path, byte[] content) {
        VolumeRef old = find(path).orElseThrow();
        steps.make(path, () -> driver.call(new VolumeDelete(old)), gone -> {
            try (HostFiles files = new HostFiles(steps, driver)) {
                files.writeBack(path, content);
            }
        });
    }

    public void delete(String path) {
        find(path).ifPresent(file -> driver.call(new VolumeDelete(file)).join());
    }

    /** Refreshes the pools that were used, so that they see what was written. */
    void refreshAll() {
        folders.values().forEach(this::refresh);
    }

    @Override
    public void close() {
        held.forEach(folder -> new HeldFolders(driver).release(folder).join());
        held.clear();
        folders.clear();
    }

    private static String emptyFile(String path) {
        return new NewVolume("", HostPaths.fileName(path), 0, "raw").toXml();
    }

    // The undo runs after this object was closed, so it needs a new one.
    private void deleteLater(String path) {
        try (HostFiles files = new HostFiles(steps, driver)) {
            files.delete(path);
        }
    }

    // libvirt copies using the format that the pool detected, and a pool cannot refresh while it builds a volume.
    private VolumeRef knownAsQcow2(String path) {
        PoolRef pool = open(HostPaths.folder(path), false);
        while (true) {
            boolean fresh = refresh(pool);
            if (new Volumes(driver)
                    .describe(pool.name(), HostPaths.fileName(path))
                    .join()
                    .format()
                    .equals("qcow2")) {
                return find(path).orElseThrow();
            }
            if (fresh) {
                throw new ExplainedException(UserFiles.about(path, Text.of("restore.file.badHeader")), "");
            }
            steps.begin(Text.of("media.step.waiting", pool.name()));
            steps.pause(BUSY_PAUSE);
        }
    }

    private Optional<PoolRef> existing(String folder) {
        try {
            return Optional.of(open(folder, false));
        } catch (CompletionException failure) {
            // libvirt uses one error code for every folder that it cannot open, so check the system's message.
            if (Futures.unwrap(failure) instanceof LibvirtException refused
                    && refused.getMessage().contains("No such file")) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private PoolRef open(String folder, boolean make) {
        PoolRef open = folders.get(folder);
        if (open == null) {
            Optional<Pool> pool = pools().stream()
                    .filter(each -> each.canMakePaths() && each.path().equals(folder))
                    .findFirst();
            if (pool.isPresent()) {
                open = driver.call(new PoolLookup(pool.get().name())).join();
            } else {
                steps.require(
                        DiskPlaces.isPlain(folder + "/file"), "bad-path", Text.of("restore.check.badPath", folder));
                open = new HeldFolders(driver).hold(folder, make).join();
                held.add(folder);
            }
            folders.put(folder, open);
            refresh(open);
        }
        return open;
    }

    private boolean refresh(PoolRef pool) {
        return new Pools(driver).refreshUnlessBuilding(pool).join();
    }
}
