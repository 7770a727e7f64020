package org.virtloom.model.stats;

import java.time.Duration;
import java.util.stream.Stream;

/**
 * The steps in which figures are stored, finest first, and how many of each are kept. They are part of the stored
 * format.
 */
public enum Resolution {
    MINUTE(1, 120),
    FIVE_MINUTES(5, 288),
    HALF_HOUR(30, 336),
    TWO_HOURS(120, 372);

    private final int minutes;
    private final int rows;

    Resolution(int minutes, int rows) {
        this.minutes = minutes;
        this.rows = rows;
    }

    /** The finest resolution that covers this length of time. */
    public static Resolution covering(Duration length) {
        return Stream.of(values())
                .filter(each -> each.reach().compareTo(length) >= 0)
                .findFirst()
                .orElse(TWO_HOURS);
    }

    public int minutes() {
        return minutes;
    }

    public int rows() {
        return rows;
    }

    public Duration reach() {
        return Duration.ofMinutes((long) minutes * rows);
    }
}
