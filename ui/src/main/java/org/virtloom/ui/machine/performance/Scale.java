package org.virtloom.ui.machine.performance;

import java.util.stream.DoubleStream;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Units;

/** The unit of a chart's values, which decides their format and the top of the axis. */
public enum Scale {
    PERCENT,
    BYTES,
    BYTES_PER_SECOND,
    OPERATIONS_PER_SECOND,
    NANOS_PER_SECOND;

    public String format(double value) {
        return switch (this) {
            case PERCENT -> Units.percent(value);
            case BYTES -> Units.bytes(value);
            case BYTES_PER_SECOND -> Units.bytesPerSecond(value);
            case OPERATIONS_PER_SECOND -> Units.operationsPerSecond(value);
            case NANOS_PER_SECOND -> timePerSecond(value);
        };
    }

    /** A round figure at or above the highest value, whose half is round too. */
    public double ceiling(double highest) {
        if (this == PERCENT) {
            return 100;
        }
        if (this == OPERATIONS_PER_SECOND) {
            return roundUp(Math.max(10, highest));
        }
        if (this == NANOS_PER_SECOND) {
            return roundUp(Math.max(10_000, highest));
        }
        double unit = 1024;
        while (highest > unit * 1024) {
            unit *= 1024;
        }
        double count = Math.max(2, highest / unit);
        double power = Math.pow(2, Math.ceil(Math.log(count) / Math.log(2) - 1e-9));
        return unit * (count > 4 && count <= power * 0.75 ? power * 0.75 : power);
    }

    private static String timePerSecond(double nanos) {
        if (Double.isNaN(nanos)) {
            return Units.noData();
        }
        return nanos > 0 && nanos < 999_500
                ? Messages.get("performance.microsPerSecond", Units.number(nanos / 1e3))
                : Messages.get("performance.millisPerSecond", Units.number(nanos / 1e6));
    }

    private static double roundUp(double value) {
        double magnitude = Math.pow(10, Math.floor(Math.log10(value)));
        return magnitude
                * DoubleStream.of(1, 2, 4, 6, 10)
                        .filter(step -> step * magnitude >= value)
                        .findFirst()
                        .orElse(10);
    }
}
