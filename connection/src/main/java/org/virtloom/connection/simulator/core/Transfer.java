package org.virtloom.connection.simulator.core;

import java.util.Optional;
import org.virtloom.connection.driver.Scheduler;

/** A simulated data transfer. It runs at the simulated disk speed or a lower limit, and an injected fault stops it. */
public final class Transfer {
    /** Without a limit, every transfer takes this long: long enough to watch, and short enough to wait for. */
    private static final double SECONDS_UNLIMITED = 4;

    private final Scheduler clock;
    private final long total;
    private Optional<Faults.Fault> fault;
    private double done;
    private double seconds = SECONDS_UNLIMITED;
    private long limit;
    private long lastNanos;

    public Transfer(Scheduler clock, long total, long bytesPerSecond, Optional<Faults.Fault> fault) {
        this.clock = clock;
        lastNanos = clock.nanos();
        this.total = Math.max(1, total);
        this.fault = fault;
        limit = bytesPerSecond;
    }

    /** For work whose time depends on its size. */
    Transfer taking(double unlimitedSeconds) {
        seconds = unlimitedSeconds;
        return this;
    }

    public long total() {
        return total;
    }

    public long done() {
        long now = clock.nanos();
        double end = total * fault.map(Faults.Fault::share).orElse(1.0);
        done = Math.min(end, done + bytesPerSecond() * (now - lastNanos) / 1e9);
        lastNanos = now;
        return (long) done;
    }

    double bytesPerSecond() {
        return limit > 0 ? Math.min((double) limit, total / seconds) : total / seconds;
    }

    /** In bytes a second; 0 is none. */
    public long limit() {
        return limit;
    }

    public void setLimit(long bytesPerSecond) {
        done();
        limit = bytesPerSecond;
    }

    void dropFault() {
        done();
        fault = Optional.empty();
    }

    public boolean isComplete() {
        return done() >= total && fault.isEmpty();
    }

    /** The fault's message, once the transfer has reached the point of the fault. */
    public Optional<String> failure() {
        return fault.filter(planted -> done() >= (long) (total * planted.share()))
                .map(Faults.Fault::message);
    }
}
