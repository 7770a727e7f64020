package org.virtloom.connection.driver;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.wire.Done;

/** Data that flows both ways after a call. */
public interface DataStream<R> {
    /** What the call that opened the stream returned. */
    R reply();

    /** Completes once the data has left; waiting for that keeps a large upload's memory constant. */
    CompletableFuture<Done> send(byte[] data);

    /** Says that nothing more will be sent. */
    void finish();

    void abort();

    /** Completes when the other side has confirmed the end, or fails with why the stream broke. */
    CompletableFuture<Done> ended();
}
