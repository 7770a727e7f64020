package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.job.Progress;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * Makes new volumes from local data, in constant memory. Zeros travel as holes where the pool holds files. An existing
 * volume is never touched, and the new one is removed again after a failure or cancel. Progress comes on any thread.
 */
public record VolumeUploads(Opener opener) {
    /** As many blocks as one packet holds. */
    private static final int CHUNK = 4 * VolumeTransfer.BLOCK;

    private static final int CHUNKS_IN_FLIGHT = 8;
    private static final int REMOVAL_ATTEMPTS = 3;

    /** An upload failed, and its volume could not be removed. */
    static final class LeftBehindException extends ExplainedException {
        private static final long serialVersionUID = 1L;

        LeftBehindException(Text message, String detail) {
            super(message, detail);
        }
    }

    /** The result has the format that the host found in the data. */
    public VolumeTransfer<Volume> upload(Path file, String pool, String name, Consumer<Progress> progress) {
        return VolumeTransfer.start(file, progress, transfer -> {
            if (Files.exists(file) && (!Files.isRegularFile(file) || Files.size(file) == 0)) {
                throw new ExplainedException(Text.of("storage.notAFile", file), "");
            }
            try (FileChannel in = FileChannel.open(file)) {
                return upload(transfer, Channels.newInputStream(in), in.size(), pool, name);
            }
        });
    }

    public VolumeTransfer<Volume> upload(byte[] content, String pool, String name, Consumer<Progress> progress) {
        return VolumeTransfer.start(
                name,
                progress,
                transfer -> upload(transfer, new ByteArrayInputStream(content), content.length, pool, name));
    }

    private Volume upload(VolumeTransfer<Volume> transfer, InputStream in, long length, String pool, String name)
            throws IOException {
        boolean made = false;
        try (Driver driver = opener.open().join()) {
            Volumes volumes = new Volumes(driver);
            boolean files = volumes.pool(pool).join().holdsFiles();
            PoolRef poolRef = driver.call(new PoolLookup(pool)).join();
            transfer.checkCancelled();
            VolumeRef volume = driver.call(
                            new VolumeCreate(poolRef, new NewVolume(pool, name, length, files ? "raw" : "").toXml()))
                    .join();
            made = true;
            transfer.interruptibleBy(driver);
            // A new block device may hold old data, which a hole would leave in place.
            DataStream<Done> stream = driver.openStream(
                            new VolumeUpload(volume, length, files ? VolumeTransfer.SPARSE : 0), data -> {})
                    .join();
            send(transfer, in, length, stream, files);
            // Only a refresh makes the pool look at the header. A busy pool refuses, and then reads it with the volume.
            Futures.orElse(driver.call(new PoolRefresh(poolRef)), refusal -> true, Done.DONE)
                    .join();
            return volumes.describe(pool, name).join();
        } catch (IOException | RuntimeException failure) {
            if (made) {
                remove(pool, name, failure);
            }
            throw failure;
        }
    }

    private static void send(
            VolumeTransfer<Volume> transfer, InputStream in, long length, DataStream<Done> stream, boolean sparse)
            throws IOException {
        Deque<CompletableFuture<Done>> inFlight = new ArrayDeque<>();
        byte[] chunk = new byte[CHUNK];
        long hole = 0;
        for (long done = 0; done < length; ) {
            transfer.checkCancelled();
            transfer.report(done, length);
            int size = (int) Math.min(CHUNK, length - done);
            if (in.readNBytes(chunk, 0, size) < size) {
                throw changedMeanwhile();
            }
            for (int at = 0; at < size; ) {
                int start = sparse ? VolumeTransfer.endOfRun(chunk, at, size, true) : at;
                hole += start - at;
                at = sparse ? VolumeTransfer.endOfRun(chunk, start, size, false) : size;
                if (at > start) {
                    if (hole > 0) {
                        inFlight.add(stream.sendHole(hole));
                    }
                    hole = 0;
                    inFlight.add(stream.send(at - start == CHUNK ? chunk : Arrays.copyOfRange(chunk, start, at)));
                }
            }
            while (inFlight.size() > CHUNKS_IN_FLIGHT) {
                inFlight.remove().join();
            }
            done += size;
        }
        if (in.read() >= 0) {
            throw changedMeanwhile();
        }
        if (hole > 0) {
            stream.sendHole(hole).join();
        }
        stream.finish();
        stream.ended().join();
        transfer.report(length, length);
    }

    private static ExplainedException changedMeanwhile() {
        return new ExplainedException(Text.of("storage.fileChanged"), "");
    }

    // The upload's own connection may be what failed. A device stays busy for a moment after its stream has gone.
    private void remove(String pool, String name, Exception cause) {
        for (int attempt = 0; attempt < REMOVAL_ATTEMPTS; attempt++) {
            Executor later = CompletableFuture.delayedExecutor(attempt, TimeUnit.SECONDS);
            CompletableFuture<Done> removal = completedFuture(opener)
                    .thenComposeAsync(
                            connections -> connections.with(driver -> Futures.orElse(
                                    new Volumes(driver)
                                            .lookUp(pool, name)
                                            .thenCompose(volume -> driver.call(new VolumeDelete(volume))),
                                    refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                                    Done.DONE)),
                            later);
            if (removal.handle((done, failure) -> failure == null).join()) {
                return;
            }
        }
        Failure failure = Failures.of(cause);
        throw new LeftBehindException(Text.of("storage.leftBehind", failure.cause(), name, pool), failure.detail());
    }
}
