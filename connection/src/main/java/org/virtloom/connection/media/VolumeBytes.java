package org.virtloom.connection.media;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.storage.Volume;

/** The bytes of a volume, each stretch through a download of its own. */
public final class VolumeBytes implements ImageBytes {
    // An image's tables are small and lie close together, and each download costs two round trips.
    private static final int READ_AHEAD = 128 << 10;

    private final Driver driver;
    private final VolumeRef volume;
    private final long length;
    private long keptOffset;
    private byte[] kept = new byte[0];

    /** Blocks. */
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

    private byte[] download(long offset, int count) {
        while (true) {
            int reconnections = driver.reconnections();
            ByteArrayOutputStream data = new ByteArrayOutputStream(count);
            DataStream<Done> stream = driver.openStream(new VolumeDownload(volume, offset, count, 0), piece -> {
                        if (data.size() < count) {
                            data.writeBytes(piece);
                        }
                    })
                    .join();
            // A stream that was opened a second time may have delivered its start twice.
            if (driver.reconnections() == reconnections) {
                stream.ended()
                        .exceptionallyCompose(failure -> failedFuture(
                                Futures.unwrap(failure) instanceof ConnectionException lost
                                        ? new ConnectionException(lost.text(), lost.detail())
                                        : failure))
                        .join();
                return data.toByteArray();
            }
            stream.abort();
        }
    }
}
