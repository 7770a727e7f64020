package org.virtloom.connection.simulator.core;

import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.UUID;
import org.virtloom.connection.driver.Scheduler;

/**
 * A realistic load for a simulated guest. Each level is a sum of a few waves. A counter is the exact integral of that
 * level over the time that the guest has run, so no timer is needed.
 */
public final class Load {
    private static final double[] PERIOD_SECONDS = {211, 47, 17, 7.3};
    private static final double[] WEIGHTS = {0.34, 0.28, 0.2, 0.14};

    public final DirtyRateMeter dirtyRate;

    private final UUID domain;
    private final Scheduler clock;
    private long executedNanos;
    private OptionalLong resumedAt = OptionalLong.empty();

    public Load(UUID domain, Scheduler clock) {
        this.clock = clock;
        dirtyRate = new DirtyRateMeter(this::dirtyMebibytesPerSecond, clock);
        this.domain = domain;
    }

    void setExecuting(boolean executing) {
        executedNanos = nanos();
        resumedAt = executing ? OptionalLong.of(clock.nanos()) : OptionalLong.empty();
    }

    /** A counter whose mean rate per second is some fixed share of {@code peak}, different for each guest and name. */
    public long counter(String name, double peak) {
        return (long) (peak * share(name) * integral(name));
    }

    /** One of several counters that follow a {@link #counter} loosely, and on average grow as it does. */
    public long part(String name, int index, double peak) {
        double bias = random(name + " pair " + index / 2).nextDouble(0.35) * (index % 2 == 0 ? 1 : -1);
        return (long) (peak * share(name) * (1 + bias) * (0.6 * integral(name) + 0.4 * integral(name + " " + index)));
    }

    private double share(String name) {
        return 0.02 + 0.5 * Math.pow(random(name).nextDouble(), 2);
    }

    private double integral(String name) {
        SplittableRandom random = random(name + " waves");
        double seconds = nanos() / 1e9;
        double integral = seconds;
        for (int wave = 0; wave < WEIGHTS.length; wave++) {
            double speed = 2 * Math.PI / (PERIOD_SECONDS[wave] * random.nextDouble(0.7, 1.3));
            double phase = random.nextDouble(2 * Math.PI);
            integral += WEIGHTS[wave] * (Math.cos(phase) - Math.cos(speed * seconds + phase)) / speed;
        }
        return integral;
    }

    /** A slowly drifting share of a whole. */
    public long level(String name, long whole) {
        SplittableRandom random = random(name);
        return (long)
                (whole * (random.nextDouble(0.25, 0.7) + 0.04 * Math.sin(nanos() / 2e10 + random.nextDouble(Math.PI))));
    }

    private long dirtyMebibytesPerSecond() {
        return resumedAt.isPresent() ? level("dirty", 30 + (long) (600 * share("cpu"))) : 0;
    }

    private long nanos() {
        return executedNanos + (resumedAt.isPresent() ? clock.nanos() - resumedAt.getAsLong() : 0);
    }

    private SplittableRandom random(String name) {
        return new SplittableRandom(31L * domain.hashCode() + name.hashCode());
    }
}
