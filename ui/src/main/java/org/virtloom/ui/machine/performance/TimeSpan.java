package org.virtloom.ui.machine.performance;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Point;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Series;

/** The time that the charts show. */
record TimeSpan(long fromMillis, long toMillis) {
    // The lines begin a little before the left edge, so that they reach it.
    private static final long LEAD_MILLIS = 60_000;

    /** Ends at a sample, or now when there is none. */
    static TimeSpan upTo(Sample latest, Duration length, Instant now) {
        long to = latest.epochMillis() == 0 ? now.toEpochMilli() : latest.epochMillis();
        return new TimeSpan(to - length.toMillis(), to);
    }

    List<Point> points(History history, Series series) {
        List<Point> points = history.points(series, fromMillis - LEAD_MILLIS);
        int before = (int) points.stream()
                .takeWhile(point -> point.epochMillis() < fromMillis)
                .count();
        return points.subList(Math.max(0, before - 1), points.size());
    }
}
