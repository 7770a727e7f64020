package org.virtloom.model.text;

import java.time.Duration;

/** Formats durations for display. */
public final class Durations {
    private Durations() {}

    public static Text words(Duration span) {
        if (span.toSeconds() < 1) {
            return Text.of("common.milliseconds", Bytes.number(span.toNanos() / 1e6));
        }
        Duration whole = Duration.ofSeconds(Math.round(span.toMillis() / 1000.0));
        if (whole.toHours() > 0) {
            return Text.of("common.hours", whole.toHours(), whole.toMinutesPart());
        }
        return whole.toMinutes() > 0
                ? Text.of("common.minutes", whole.toMinutes(), whole.toSecondsPart())
                : Text.of("common.seconds", whole.toSeconds());
    }
}
