package org.virtloom.model.text;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;

/**
 * A duration in its largest unit. A unit is used only from a count of two, so that rounding down is not too misleading.
 */
public record RoughDuration(ChronoUnit unit, long count) {
    public static RoughDuration of(Duration span) {
        return Stream.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)
                .map(unit -> new RoughDuration(unit, span.dividedBy(unit.getDuration())))
                .filter(rough -> rough.count >= 2)
                .findFirst()
                .orElse(new RoughDuration(ChronoUnit.SECONDS, span.toSeconds()));
    }
}
