package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** The attempts to get a lost connection back, each after twice the pause of the last. */
final class Reconnection {
    private static final int LONGEST_PAUSE_SECONDS = 30;
    // A connection that breaks sooner than this has not really come back.
    private static final long STABLE_NANOS = Duration.ofSeconds(10).toNanos();

    private final Executor ui;
    private final Runnable attempt;
    private int pauseSeconds;
    private int generation;
    private long connectedNanos;

    Reconnection(Executor ui, Runnable attempt) {
        this.ui = ui;
        this.attempt = attempt;
    }

    void connected() {
        connectedNanos = System.nanoTime();
    }

    void lost() {
        if (System.nanoTime() - connectedNanos > STABLE_NANOS) {
            pauseSeconds = 0;
        }
    }

    void schedule() {
        pauseSeconds = Math.max(1, Math.min(LONGEST_PAUSE_SECONDS, 2 * pauseSeconds));
        int scheduled = ++generation;
        CompletableFuture.delayedExecutor(pauseSeconds, TimeUnit.SECONDS, ui).execute(() -> {
            if (scheduled == generation) {
                attempt.run();
            }
        });
    }

    /** Drops the attempt that is due, and starts again from the shortest pause. */
    void reset() {
        generation++;
        pauseSeconds = 0;
    }
}
