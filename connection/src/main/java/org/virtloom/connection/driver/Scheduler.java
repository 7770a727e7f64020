package org.virtloom.connection.driver;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.virtloom.connection.wire.Done;

/** The clock and the timer. They are passed in, so that a test of an hour's work takes milliseconds. */
public interface Scheduler {
    Scheduler SYSTEM = new Scheduler() {
        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public long nanos() {
            return System.nanoTime();
        }

        @Override
        public void after(Duration delay, Executor executor, Runnable task) {
            CompletableFuture.delayedExecutor(delay.toNanos(), TimeUnit.NANOSECONDS, executor)
                    .execute(task);
        }
    };

    /** The wall-clock time, which may jump. */
    Instant now();

    /** A monotonic time, for measuring durations. */
    long nanos();

    /** Hands a task to an executor once the delay has passed. */
    void after(Duration delay, Executor executor, Runnable task);

    /** Completes after the delay. Code that is chained to it must not block. */
    default CompletableFuture<Done> pause(Duration delay) {
        CompletableFuture<Done> over = new CompletableFuture<>();
        after(delay, Runnable::run, () -> over.complete(Done.DONE));
        return over;
    }

    default Duration since(long startNanos) {
        return Duration.ofNanos(nanos() - startNanos);
    }
}
