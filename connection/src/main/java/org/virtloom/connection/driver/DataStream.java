package org.virtloom.connection.driver;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.wire.Done;

/** A two-way data stream that a call has opened. */
public interface DataStream<R> {
    /** What the call that opened the stream returned. */
    R reply();

    /** Completes once the data has left; waiting for that keeps a large upload's memory constant. */
    CompletableFuture<Done> send(byte[] data);

    /** Sends this many zeros as a hole. The stream must have been opened as sparse. */
    default CompletableFuture<Done> sendHole(long length) {
        return failedFuture(new UnsupportedOperationException("this stream has no holes"));
    }

    /** Signals that nothing more will be sent. */
    void finish();

    void abort();

    /** Completes when the other side has confirmed the end, or fails with why the stream broke. */
    CompletableFuture<Done> ended();
}
