package org.virtloom.ui.machine.performance;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.stats.Point;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/**
 * All that one chart shows.
 *
 * @param subject the device that it is about; empty for the whole machine
 * @param absence why there is nothing to draw; empty when there is
 * @param marks what happened in this time, oldest first
 */
public record ChartData(
        long fromMillis,
        long toMillis,
        String subject,
        List<Line> lines,
        String absence,
        List<ActivityLog.Mark> marks) {
    static final ChartData NONE = new ChartData(0, 1, "", List.of(), "");

    /**
     * One series, oldest point first.
     *
     * @param expected whether the legend says so when it has no data, rather than leaving it out
     */
    public record Line(String name, List<Point> points, boolean expected) {
        public Line(String name, List<Point> points) {
            this(name, points, false);
        }

        public boolean hasData() {
            return points.stream().anyMatch(point -> !point.isGap());
        }

        /** The point nearest to a time. */
        public Optional<Point> near(long epochMillis) {
            return points.stream().min(Comparator.comparingLong(point -> Math.abs(point.epochMillis() - epochMillis)));
        }
    }

    public ChartData(long fromMillis, long toMillis, String subject, List<Line> lines, String absence) {
        this(fromMillis, toMillis, subject, lines, absence, List.of());
    }

    /** A chart of the whole machine. */
    public ChartData(long fromMillis, long toMillis, List<Line> lines, String absence) {
        this(fromMillis, toMillis, "", lines, absence);
    }

    /** A time on the chart, with its date where the chart has more than one day. */
    String timeText(long epochMillis) {
        return hasDates()
                ? DateTimeFormatter.ofPattern(
                                "d MMM HH:mm", CurrentLanguage.get().locale())
                        .format(Instant.ofEpochMilli(epochMillis).atZone(ZoneId.systemDefault()))
                : Units.clockTime(epochMillis);
    }

    static boolean isTrouble(ActivityLog.Mark mark) {
        return mark.tone() == Tone.BAD || mark.tone() == Tone.WARNING;
    }

    boolean hasDates() {
        return toMillis - fromMillis >= Duration.ofDays(1).toMillis();
    }

    /** The mark under a pointer at this time. If there are several, one for a problem is preferred. */
    Optional<ActivityLog.Mark> markNear(long epochMillis) {
        return marks.stream()
                .filter(mark -> Math.abs(mark.epochMillis() - epochMillis) <= (toMillis - fromMillis) / 60)
                .min(Comparator.comparing((ActivityLog.Mark mark) -> !isTrouble(mark))
                        .thenComparingLong(mark -> Math.abs(mark.epochMillis() - epochMillis)));
    }

    public double highest() {
        return lines.stream()
                .flatMap(line -> line.points().stream())
                .filter(point -> !point.isGap())
                .mapToDouble(Point::value)
                .max()
                .orElse(0);
    }
}
