package org.virtloom.ui.performance;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.stats.Point;

/**
 * All that one chart shows.
 *
 * @param absence why there is nothing to draw; empty when there is
 */
public record ChartData(long fromMillis, long toMillis, List<Line> lines, String absence) {
    /** One series, oldest point first. */
    public record Line(String name, List<Point> points) {
        public boolean hasData() {
            return points.stream().anyMatch(point -> !point.isGap());
        }

        /** The point nearest to a time. */
        public Optional<Point> near(long epochMillis) {
            return points.stream().min(Comparator.comparingLong(point -> Math.abs(point.epochMillis() - epochMillis)));
        }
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
