package org.virtloom.connection.driver;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;

/** The delay before a retry. It doubles each time, so that a host that keeps refusing is not flooded. */
public final class Backoff {
    private final BiConsumer<Duration, Runnable> timer;
    private final Duration first;
    private final Duration longest;
    private final Runnable retry;
    private Duration pause;
    private boolean waiting;
    private int generation;

    public Backoff(Scheduler scheduler, Executor executor, Duration first, Duration longest, Runnable retry) {
        this((delay, task) -> scheduler.after(delay, executor, task), first, longest, retry);
    }

    /** Uses the default delays for retrying a failed read. */
    public Backoff(Worker worker, Runnable retry) {
        this(worker::after, Duration.ofMillis(250), Duration.ofSeconds(15), retry);
    }

    private Backoff(BiConsumer<Duration, Runnable> timer, Duration first, Duration longest, Runnable retry) {
        this.timer = timer;
        this.first = first;
        this.longest = longest;
        this.retry = retry;
        pause = first;
    }

    /** Schedules the next attempt, unless one is due already. */
    public synchronized void failed() {
        if (waiting) {
            return;
        }
        waiting = true;
        int scheduled = generation;
        timer.accept(pause, () -> {
            if (takeDue(scheduled)) {
                retry.run();
            }
        });
        pause = Collections.min(List.of(pause.multipliedBy(2), longest));
    }

    /** Resets the delay to the shortest, unless an attempt is scheduled. */
    public synchronized void reset() {
        if (!waiting) {
            pause = first;
        }
    }

    /** Cancels the scheduled attempt, and resets the delay to the shortest. */
    public synchronized void cancel() {
        generation++;
        waiting = false;
        pause = first;
    }

    private synchronized boolean takeDue(int scheduled) {
        waiting &= scheduled != generation;
        return scheduled == generation;
    }
}
