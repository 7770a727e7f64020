package org.virtloom.connection.console.display;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.wire.Done;

/** A connection to a screen or a serial port, from the first attempt to its end. No method blocks. */
public interface ConsoleSession extends AutoCloseable {
    /** Completes once the console can be used. It never completes if the attempt fails. */
    CompletableFuture<Done> opened();

    /** Completes after {@link #close()}, or fails with the reason why the attempt or the connection ended. */
    CompletableFuture<Done> ended();

    @Override
    void close();
}
