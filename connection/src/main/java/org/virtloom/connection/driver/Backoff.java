package org.virtloom.connection.driver;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** The pause before a failed read is tried again. It grows, so that a host that keeps refusing is not flooded. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(250);
    private static final Duration LONGEST = Duration.ofSeconds(15);

    private final Worker worker;
    private final Runnable retry;
    private Duration pause = FIRST;
    private boolean waiting;

    public Backoff(Worker worker, Runnable retry) {
        this.worker = worker;
        this.retry = retry;
    }

    public void failed() {
        if (waiting) {
            return;
        }
        waiting = true;
        worker.after(pause, () -> {
            waiting = false;
            retry.run();
        });
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST));
    }

    /** For when nothing is left to try again. */
    public void reset() {
        if (!waiting) {
            pause = FIRST;
        }
    }
}
