package org.virtloom.connection.simulator.core;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.params.TypedValue;

/** A simulated guest's latest measurement of its dirty rate. */
public final class DirtyRateMeter {
    private final LongSupplier mebibytesPerSecond;
    private final Scheduler clock;
    private long startNanos;
    private int seconds;
    private long result;

    DirtyRateMeter(LongSupplier mebibytesPerSecond, Scheduler clock) {
        this.clock = clock;
        this.mebibytesPerSecond = mebibytesPerSecond;
    }

    public void start(int duration) {
        Rules.require(!isMeasuring(), ErrorCode.INTERNAL_ERROR, "a measurement is already under way");
        startNanos = clock.nanos();
        seconds = duration;
        result = mebibytesPerSecond.getAsLong();
    }

    public void report(Map<String, TypedValue> values) {
        boolean measuring = isMeasuring();
        int status = measuring ? 1 : 2;
        values.put("dirtyrate.calc_status", new TypedValue.Int32(seconds == 0 ? 0 : status));
        values.put("dirtyrate.calc_period", new TypedValue.Int32(seconds));
        if (seconds > 0 && !measuring) {
            values.put("dirtyrate.megabytes_per_second", new TypedValue.Int64(result));
        }
    }

    private boolean isMeasuring() {
        return seconds > 0 && clock.nanos() - startNanos < TimeUnit.SECONDS.toNanos(seconds);
    }
}
