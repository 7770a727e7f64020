package org.virtloom.model.stats;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.text.NaturalOrder;

/**
 * A domain's statistics history in bounded memory: the latest raw samples, and before them an hour of half-minute
 * means. The poller writes it while the window reads it.
 */
public final class History {
    static final int RECENT_SAMPLES = 150;
    static final int MEANS = 120;
    static final long MEAN_MILLIS = 30_000;

    private final SampleRing recent = new SampleRing(RECENT_SAMPLES);
    private final SampleRing means = new SampleRing(MEANS);
    private final Map<Series, DoubleSummaryStatistics> pending = new HashMap<>();
    private long latestMillis;
    private boolean interrupted = true;

    public synchronized void add(Sample sample) {
        if (sample.epochMillis() / MEAN_MILLIS != latestMillis / MEAN_MILLIS) {
            closeMean();
        }
        Map<Series, Double> kept = new HashMap<>(sample.values());
        kept.keySet().removeIf(series -> !series.metric().hasHistory());
        recent.add(new Sample(sample.epochMillis(), kept));
        kept.forEach((series, value) -> pending.computeIfAbsent(series, unused -> new DoubleSummaryStatistics())
                .accept(value));
        latestMillis = sample.epochMillis();
        interrupted = false;
    }

    /** Adds a gap, so that no chart line is drawn across a time in which nothing was measured. */
    public synchronized void interrupt() {
        if (!interrupted) {
            closeMean();
            Sample gap = new Sample(latestMillis + 1, Map.of());
            recent.add(gap);
            means.add(gap);
            interrupted = true;
        }
    }

    /** The points from a time on, oldest first. */
    public synchronized List<Point> points(Series series, long fromEpochMillis) {
        List<Point> fine = recent.points(series, RECENT_SAMPLES);
        long fineFrom = fine.isEmpty() ? Long.MAX_VALUE : fine.get(0).epochMillis();
        return Stream.concat(
                        means.points(series, MEANS).stream().filter(mean -> mean.epochMillis() < fineFrom),
                        fine.stream())
                .filter(point -> point.epochMillis() >= fromEpochMillis)
                .toList();
    }

    /** The means of the minutes that end after a time, including the current minute. */
    public synchronized Timeline minutes(long afterEpochMillis) {
        if (Timeline.endOfMinute(latestMillis) <= afterEpochMillis) {
            return Timeline.EMPTY;
        }
        // Include the previous minute, to see whether the first one follows a gap.
        List<Sample> halves = means.samples(afterEpochMillis - Timeline.MINUTE_MILLIS);
        if (!pending.isEmpty()) {
            halves.add(pendingMean());
        }
        return Timeline.byMinute(halves).between(afterEpochMillis, Long.MAX_VALUE);
    }

    /** The last few raw points, oldest first. */
    public synchronized List<Point> latest(Series series, int count) {
        return recent.points(series, count);
    }

    /** The devices that have any data for a metric, in natural order. */
    public synchronized List<String> devices(Metric metric) {
        return Stream.concat(recent.series().stream(), means.series().stream())
                .filter(series -> series.metric() == metric)
                .map(Series::device)
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList();
    }

    /** The points of every device for some metrics, all as of one moment. */
    public synchronized Map<Series, List<Point>> columns(List<Metric> metrics, long fromEpochMillis) {
        Map<Series, List<Point>> columns = new LinkedHashMap<>();
        for (Metric metric : metrics) {
            devices(metric).stream()
                    .map(device -> new Series(metric, device))
                    .forEach(series -> columns.put(series, points(series, fromEpochMillis)));
        }
        return columns;
    }

    private void closeMean() {
        if (!pending.isEmpty()) {
            means.add(pendingMean());
            pending.clear();
        }
    }

    private Sample pendingMean() {
        Map<Series, Double> averages = new HashMap<>();
        pending.forEach((series, values) -> averages.put(series, values.getAverage()));
        return new Sample(latestMillis, averages);
    }
}
