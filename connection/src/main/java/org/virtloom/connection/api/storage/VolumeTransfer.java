package org.virtloom.connection.api.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.job.Progress;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** An upload or download under way, on a thread and a connection of its own. */
public final class VolumeTransfer<T> {
    /** The flag of both calls that allows holes. */
    static final int SPARSE = 1;
    /** Zeros become a hole in blocks of this size. */
    static final int BLOCK = 60 << 10;

    private static final long REPORT_MILLIS = 100;
    private static final byte[] ZEROS = new byte[BLOCK];

    /** The blocking work. It may throw what {@link CompletableFuture#join} does. */
    interface Work<T> {
        T run(VolumeTransfer<T> transfer) throws IOException;
    }

    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final CompletableFuture<Done> cancelled = new CompletableFuture<>();
    private final ProgressMeter meter = new ProgressMeter();
    private final Consumer<Progress> listener;
    private long reportedMillis;

    private VolumeTransfer(Consumer<Progress> listener) {
        this.listener = listener;
    }

    /** {@code local} names the file in error messages. */
    static <T> VolumeTransfer<T> start(Object local, Consumer<Progress> listener, Work<T> work) {
        VolumeTransfer<T> transfer = new VolumeTransfer<>(listener);
        Worker.spawn("volume-transfer", () -> {
            try {
                transfer.result.complete(work.run(transfer));
            } catch (IOException | RuntimeException failure) {
                transfer.result.completeExceptionally(transfer.explain(local, Futures.unwrap(failure)));
            }
        });
        return transfer;
    }

    /** Ends only after any cleaning up; with a {@link CancellationException} when cancelled in time. */
    public CompletableFuture<T> result() {
        return result;
    }

    public void cancel() {
        cancelled.complete(Done.DONE);
    }

    /** From now on, cancelling closes the connection, which ends every wait on it. */
    void interruptibleBy(Driver driver) {
        Futures.afterwards(cancelled, Runnable::run, driver::close);
    }

    void checkCancelled() {
        if (cancelled.isDone()) {
            throw new CancellationException();
        }
    }

    synchronized void report(long done, long total) {
        long now = System.currentTimeMillis();
        if (now - reportedMillis >= REPORT_MILLIS || done == total) {
            reportedMillis = now;
            listener.accept(meter.read(now, done, Math.max(done, total)));
        }
    }

    /** Where the run of blocks ends that begins at {@code from}, and that are all zero or all not. */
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

    private Throwable explain(Object local, Throwable failure) {
        if (cancelled.isDone() && !(failure instanceof VolumeUploads.LeftBehindException)) {
            return new CancellationException(Text.of("common.cancelled").toString());
        }
        Throwable cause = failure instanceof UncheckedIOException wrapped ? wrapped.getCause() : failure;
        return cause instanceof IOException broken
                ? new ExplainedException(UserFiles.about(local, UserFiles.cause(broken)), broken.toString())
                : failure;
    }
}
