package org.virtloom.connection.operation;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** The job of an operation that may have to wait for its turn. Cancelling it before that ends it at once. */
public final class QueuedJob<T> {
    private final Job<T> job;
    private final Runnable begin;
    private final AtomicBoolean waiting = new AtomicBoolean(true);

    QueuedJob(Job<T> job, Runnable begin) {
        this.job = job;
        this.begin = begin;
        job.onCancel(this::withdraw);
    }

    /** Runs jobs in their order, this many at a time. One that fails does not stop the rest. */
    public static void runAll(List<? extends QueuedJob<?>> jobs, int atOnce) {
        Queue<QueuedJob<?>> line = new ConcurrentLinkedQueue<>(jobs);
        IntStream.range(0, atOnce).forEach(slot -> runNext(line));
    }

    public Job<T> job() {
        return job;
    }

    public boolean isWaiting() {
        return waiting.get();
    }

    /** Does nothing once it has started, or was withdrawn. */
    public Job<T> start() {
        if (waiting.getAndSet(false)) {
            job.trace().begin();
            begin.run();
        }
        return job;
    }

    /** Ends it as cancelled, unless it has started. */
    public void withdraw() {
        if (waiting.getAndSet(false)) {
            job.end(Outcome.of(Outcome.Kind.CANCELLED, Text.of("common.cancelled")));
        }
    }

    private static void runNext(Queue<QueuedJob<?>> line) {
        QueuedJob<?> next = line.poll();
        while (next != null && !next.isWaiting()) {
            next = line.poll();
        }
        if (next != null) {
            Futures.afterwards(next.start().outcome(), Runnable::run, () -> runNext(line));
        }
    }
}
