package org.virtloom.connection.console.spice;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;

/**
 * The time from connecting a display channel until the server starts to draw on it. If the channel is closed in that
 * time, spice-server uses freed memory, and the guest's QEMU crashes. So closing waits, and so does quitting.
 */
final class DisplayStart {
    // A guest that has no screen yet draws nothing.
    private static final int LONGEST_WAIT_SECONDS = 5;
    private static final Set<DisplayStart> UNDER_WAY = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> afterAll(UNDER_WAY).join(), "spice-quit"));
    }

    private final CompletableFuture<Done> over = new CompletableFuture<>();

    DisplayStart() {
        UNDER_WAY.add(this);
        Futures.afterwards(over, Runnable::run, () -> UNDER_WAY.remove(this));
    }

    /** The server has sent its first drawing message, or the connection is gone. */
    void finish() {
        over.complete(Done.DONE);
    }

    /** Completes when these have finished, or after a few seconds. */
    static CompletableFuture<Done> afterAll(Collection<DisplayStart> starts) {
        return Futures.all(starts.stream().map(start -> start.over).toList())
                .thenApply(all -> Done.DONE)
                .completeOnTimeout(Done.DONE, LONGEST_WAIT_SECONDS, TimeUnit.SECONDS);
    }
}
