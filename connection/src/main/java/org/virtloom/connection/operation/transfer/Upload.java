package org.virtloom.connection.operation.transfer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/**
 * The step that makes a new volume from local data, in constant memory. Zeros travel as holes where the pool holds
 * files. An existing volume is never touched, and the new one is removed again if the operation fails or is cancelled.
 */
public record Upload(Steps steps, Driver driver) {

    /** {@code length} is 0 if it is not known. {@code progress} turns the bytes sent into a part of {@code total}. */
    private record Source(InputStream in, long length, LongUnaryOperator progress, long total) {}

    /** As many blocks as one packet holds. */
    private static final int CHUNK = 4 * Transfer.BLOCK;

    private static final int CHUNKS_IN_FLIGHT = 8;
    private static final int REMOVAL_ATTEMPTS = 3;

    /** Uploads to the operation's own host. */
    public Upload(Steps steps) {
        this(steps, steps.driver());
    }

    /** Why a file cannot be uploaded; empty when it can. */
    public static Text obstacle(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile() && attributes.size() > 0 ? Text.NONE : Text.of("storage.notAFile", file);
        } catch (IOException e) {
            return Transfer.explain(file, e).text();
        }
    }

    /** The result has the format that the host found in the data. */
    public Volume of(Path file, String pool, String name) {
        steps.requireNo("bad-file", obstacle(file));
        try (FileChannel in = FileChannel.open(file)) {
            return upload(Channels.newInputStream(in), in.size(), pool, name);
        } catch (IOException e) {
            throw Transfer.explain(file, e);
        }
    }

    public Volume of(byte[] content, String pool, String name) {
        try {
            return upload(new ByteArrayInputStream(content), content.length, pool, name);
        } catch (IOException e) {
            throw Transfer.explain(name, e);
        }
    }

    /**
     * Uploads data whose length is not known in advance, to a pool that holds files.
     *
     * @param consumed how many of the {@code total} bytes of the data's source have been read
     */
    Volume of(InputStream in, LongSupplier consumed, long total, String pool, String name) throws IOException {
        return upload(new Source(in, 0, sent -> consumed.getAsLong(), total), pool, name);
    }

    /**
     * Continues a file that has its first {@code offset} bytes, until it is {@code length} long. The caller removes it
     * after a failure.
     */
    public void append(VolumeRef file, InputStream rest, long offset, long length) throws IOException {
        Transfer transfer = new Transfer(steps);
        DataStream<Done> stream =
                transfer.open(driver, new VolumeUpload(file, offset, length - offset, Transfer.SPARSE), data -> {});
        try {
            send(transfer, new Source(rest, length - offset, sent -> offset + sent, length), stream, true);
        } finally {
            stream.abort();
        }
    }

    private Volume upload(InputStream in, long length, String pool, String name) throws IOException {
        return upload(new Source(in, length, sent -> sent, length), pool, name);
    }

    private Volume upload(Source source, String pool, String name) throws IOException {
        long length = source.length();
        Volumes volumes = new Volumes(driver);
        boolean files = volumes.pool(pool).join().holdsFiles();
        PoolRef poolRef = driver.call(new PoolLookup(pool)).join();
        steps.stopIfCancelled();
        String image = pool + "/" + name;
        String xml = new NewVolume(pool, name, length, files ? "raw" : "").toXml();
        VolumeRef volume = steps.make(image, () -> driver.call(new VolumeCreate(poolRef, xml)), made -> remove(image));
        Transfer transfer = new Transfer(steps);
        // A new block device may hold old data, which a hole would leave in place.
        DataStream<Done> stream =
                transfer.open(driver, new VolumeUpload(volume, 0, length, files ? Transfer.SPARSE : 0), data -> {});
        try {
            send(transfer, source, stream, files);
        } finally {
            stream.abort();
        }
        // Only a refresh makes the pool read the header. A busy pool refuses, and reads it when the volume is
        // described.
        new Pools(driver).refreshIfPossible(poolRef).join();
        return volumes.describe(pool, name).join();
    }

    private void send(Transfer transfer, Source source, DataStream<Done> stream, boolean sparse) throws IOException {
        Deque<CompletableFuture<Done>> inFlight = new ArrayDeque<>();
        byte[] chunk = new byte[CHUNK];
        long hole = 0;
        long done = 0;
        for (int size = CHUNK; size == CHUNK; ) {
            transfer.report(source.progress().applyAsLong(done), source.total());
            steps.stopIfCancelled();
            size = source.in().readNBytes(chunk, 0, CHUNK);
            if (source.length() > 0
                    && (done + size > source.length() || (size < CHUNK && done + size < source.length()))) {
                throw changedMeanwhile();
            }
            for (int at = 0; at < size; ) {
                int start = sparse ? Transfer.endOfRun(chunk, at, size, true) : at;
                hole += start - at;
                at = sparse ? Transfer.endOfRun(chunk, start, size, false) : size;
                if (at > start) {
                    if (hole > 0) {
                        inFlight.add(stream.sendHole(hole));
                    }
                    hole = 0;
                    inFlight.add(stream.send(at - start == CHUNK ? chunk : Arrays.copyOfRange(chunk, start, at)));
                }
            }
            while (inFlight.size() > CHUNKS_IN_FLIGHT) {
                transfer.await(stream, inFlight.remove());
            }
            done += size;
        }

        if (hole > 0) {
            transfer.await(stream, stream.sendHole(hole));
        }
        stream.finish();
        transfer.await(stream, stream.ended());
        transfer.report(source.total(), source.total());
    }

    private static ExplainedException changedMeanwhile() {
        return new ExplainedException(Text.of("storage.fileChanged"), "");
    }

    // A device stays busy for a moment after its stream has gone.
    private void remove(String image) {
        for (int attempt = 1; ; attempt++) {
            boolean last = attempt == REMOVAL_ATTEMPTS;
            if (Futures.orElse(new ImageSurvey(driver).discard(image).thenApply(done -> true), refusal -> !last, false)
                    .join()) {
                return;
            }
            steps.pause(Duration.ofSeconds(attempt));
        }
    }
}
