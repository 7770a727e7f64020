package org.virtloom.tests.lab;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.virtloom.connection.driver.Scheduler;

/** A clock that stands still until a test moves it. */
public final class TestScheduler implements Scheduler {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private record Timer(long dueNanos, long order, Executor executor, Runnable task) {}

    private final Queue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::dueNanos).thenComparingLong(Timer::order));
    private long nanos;
    private long scheduled;
    private volatile Duration offset = Duration.ZERO;

    @Override
    public Instant now() {
        return START.plusNanos(nanos()).plus(offset);
    }

    /** Sets the time of day, as a user or a flat battery does. No timer notices. */
    public void setClock(Instant time) {
        offset = Duration.between(START.plusNanos(nanos()), time);
    }

    @Override
    public synchronized long nanos() {
        return nanos;
    }

    @Override
    public synchronized void after(Duration delay, Executor executor, Runnable task) {
        timers.add(new Timer(nanos + Math.max(0, delay.toNanos()), scheduled++, executor, task));
    }

    /** Lets time pass, and starts the tasks that fall due, in their order. */
    public void advance(Duration time) {
        long end = nanos() + time.toNanos();
        for (Timer due = takeDue(end); due != null; due = takeDue(end)) {
            due.executor().execute(due.task());
        }
    }

    /** Lets time pass quickly, in steps, until the future is done. */
    public <T> T runUntil(CompletableFuture<T> future, Duration step) {
        Waits.await().pollInterval(Duration.ofMillis(1)).until(() -> {
            if (!future.isDone()) {
                advance(step);
            }
            return future.isDone();
        });
        return future.join();
    }

    private synchronized Timer takeDue(long end) {
        Timer due = timers.isEmpty() || timers.peek().dueNanos() > end ? null : timers.remove();
        nanos = Math.max(nanos, due == null ? end : due.dueNanos());
        return due;
    }
}
