package org.virtloom.connection.media;

import java.io.ByteArrayOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** The bytes of a volume. Each range is read with a separate download. */
public final class VolumeBytes implements ImageBytes {
    // An image's tables are small and lie close together, and each download costs two round trips.
    private static final int READ_AHEAD = 128 << 10;

    private final Driver driver;
    private final VolumeRef volume;
    private final long length;
    private long keptOffset;
    private byte[] kept = new byte[0];

    /** This constructor blocks. */
    public VolumeBytes(Driver driver, Volume volume) {
        this.driver = driver;
        this.volume = new Volumes(driver).lookUp(volume.pool(), volume.name()).join();
        length = driver.call(new VolumeGetLength(this.volume)).join();
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public byte[] read(long offset, int count) {
        int wanted = (int) Math.min(count, length - offset);
        if (wanted <= 0) {
            return new byte[0];
        }
        if (offset < keptOffset || offset + wanted > keptOffset + kept.length) {
            kept = download(offset, (int) Math.min(Math.max(wanted, READ_AHEAD), length - offset));
            keptOffset = offset;
        }
        int from = (int) (offset - keptOffset);
        return Arrays.copyOfRange(kept, from, Math.min(kept.length, from + wanted));
    }

    /** Uses one download for all bytes, since each download costs round trips and a thread on the host. */
    @Override
    public void digest(long count, MessageDigest into, LongConsumer progress) {
        if (count == 0) {
            return;
        }
        AtomicLong done = new AtomicLong();
        download(0, count, () -> {
            into.reset();
            done.set(0);
            return piece -> {
                into.update(piece);
                progress.accept(done.addAndGet(piece.length));
            };
        });
        if (done.get() != count) {
            throw new ExplainedException(
                    Text.of("media.shortRead", volume.name(), new Size(done.get()), new Size(count)), "");
        }
    }

    private byte[] download(long offset, int count) {
        ByteArrayOutputStream data = new ByteArrayOutputStream(count);
        download(offset, count, () -> {
            data.reset();
            return piece -> {
                if (data.size() < count) {
                    data.writeBytes(piece);
                }
            };
        });
        return data.toByteArray();
    }

    /** {@code start} supplies the sink for each attempt. An exception from the sink ends the download. */
    private void download(long offset, long count, Supplier<Consumer<byte[]>> start) {
        while (true) {
            int reconnections = driver.reconnections();
            Consumer<byte[]> sink = start.get();
            CompletableFuture<Done> stopped = new CompletableFuture<>();
            DataStream<Done> stream = driver.openStream(new VolumeDownload(volume, offset, count, 0), piece -> {
                        synchronized (stopped) {
                            try {
                                if (!stopped.isDone()) {
                                    sink.accept(piece);
                                }
                            } catch (RuntimeException stop) {
                                stopped.completeExceptionally(stop);
                            }
                        }
                    })
                    .join();
            // After a reconnection, the stream may have delivered its first bytes twice.
            if (driver.reconnections() == reconnections) {
                awaitEnd(stream, stopped);
                return;
            }
            synchronized (stopped) {
                stopped.complete(Done.DONE);
            }
            stream.abort();
        }
    }

    private static void awaitEnd(DataStream<Done> stream, CompletableFuture<Done> stopped) {
        try {
            CompletableFuture.anyOf(stopped, stream.ended()).join();
        } catch (CompletionException failure) {
            stream.abort();
            if (failure.getCause() instanceof CancellationException cancelled) {
                throw cancelled;
            }
            throw Futures.unwrap(failure) instanceof ConnectionException lost
                    ? new CompletionException(new ConnectionException(lost.text(), lost.detail()))
                    : failure;
        }
    }
}
