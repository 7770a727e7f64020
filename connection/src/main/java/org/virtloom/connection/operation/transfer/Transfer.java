package org.virtloom.connection.operation.transfer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** What an upload and a download share: progress, cancelling, and finding the zeros that can be a hole. */
public final class Transfer {

    /** The flag of both calls that allows holes. */
    static final int SPARSE = 1;

    /** Zeros become a hole in blocks of this size. */
    static final int BLOCK = 60 << 10;

    private static final long REPORT_MILLIS = 100;
    private static final byte[] ZEROS = new byte[BLOCK];

    private final Steps steps;
    private final ProgressMeter meter = new ProgressMeter();
    private long reportedMillis;
    private boolean reported;

    public Transfer(Steps steps) {
        this.steps = steps;
    }

    /** From now on, cancelling ends the stream. */
    DataStream<Done> open(Driver driver, StreamCall<Done> call, Consumer<byte[]> sink) {
        DataStream<Done> stream = driver.openStream(call, sink).join();
        steps.job().onCancel(stream::abort);
        return stream;
    }

    DataStream<Done> download(Driver driver, VolumeDownload call, SparseSink sink) {
        int reconnections = driver.reconnections();
        DataStream<Done> stream = open(driver, call, sink);
        // After a reconnection, a reopened stream would write its data after what the first stream has written.
        if (driver.reconnections() != reconnections) {
            stream.abort();
            throw new ConnectionException(Text.of("connection.lost"));
        }
        return stream;
    }

    /** Runs a download to its end. */
    void receive(VolumeDownload call, SparseSink sink) {
        DataStream<Done> stream = download(steps.driver(), call, sink);
        await(stream, stream.ended());
    }

    /** An existing file is overwritten only if the user has allowed that. */
    static void requireFree(Steps steps, Path file, boolean replace) {
        steps.require(
                !Files.exists(file, LinkOption.NOFOLLOW_LINKS) || (replace && Files.isRegularFile(file)),
                "file-exists",
                Text.of("storage.fileExists", file));
    }

    /** Writes the content of a local file, and returns its length. */
    interface Content {
        long writeTo(FileChannel out) throws IOException;
    }

    /**
     * Writes a local file that only its owner can read, since it holds a disk image. It gets its name only when it is
     * complete, the job was not cancelled, and the name is still free or may be replaced.
     */
    static void save(Steps steps, Path file, boolean replace, Content content) {
        try (DraftFile draft = DraftFile.privateFor(file)) {
            draft.finish(content.writeTo(draft.channel()));
            steps.stopIfCancelled();
            requireFree(steps, file, replace);
            draft.publish(replace);
        } catch (IOException e) {
            throw explain(file, e);
        } catch (CompletionException | UncheckedIOException e) {
            throw Futures.unwrap(e) instanceof UncheckedIOException unwritten
                    ? explain(file, Objects.requireNonNull(unwritten.getCause()))
                    : e;
        }
    }

    /** Waits for one part of a stream, or until the stream ends. */
    void await(DataStream<Done> stream, CompletableFuture<Done> part) {
        try {
            CompletableFuture.anyOf(part, stream.ended()).join();
        } catch (RuntimeException failure) {
            steps.stopIfCancelled();
            // The data of a broken stream is incomplete in any case, so its outcome is a failure and not unknown.
            throw Futures.unwrap(failure) instanceof ConnectionException lost
                    ? new ConnectionException(lost.text(), lost.detail())
                    : failure;
        }
    }

    public synchronized void report(long done, long total) {
        long now = TimeUnit.NANOSECONDS.toMillis(steps.scheduler().nanos());
        if (!reported || now - reportedMillis >= REPORT_MILLIS || done == total) {
            reported = true;
            reportedMillis = now;
            steps.job().setProgress(Optional.of(meter.read(now, done, Math.max(done, total))));
        }
    }

    public static ExplainedException explain(Object file, IOException failure) {
        return new ExplainedException(UserFiles.about(file, UserFiles.cause(failure)), failure.toString());
    }

    /**
     * The end of the run of blocks that starts at {@code from} and is all zeros, or all data if {@code zero} is false.
     */
    static int endOfRun(byte[] data, int from, int length, boolean zero) {
        int end = from;
        while (end < length) {
            int size = Math.min(BLOCK, length - end);
            if (Arrays.equals(data, end, end + size, ZEROS, 0, size) != zero) {
                break;
            }
            end += size;
        }
        return end;
    }
}
