package org.virtloom.model.stats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * A machine's figures as means over whole steps of time, with its devices added up. This is what is stored.
 *
 * @param rows oldest first, each with the time at which its step ends; one without values is a gap
 */
public record Timeline(List<Sample> rows) {
    public static final Timeline EMPTY = new Timeline(List.of());
    public static final long MINUTE_MILLIS = 60_000;

    /** The figures that are kept. Their order is part of the stored format. */
    public static final List<Metric> METRICS = List.of(
            Metric.CPU,
            Metric.MEMORY_USED,
            Metric.MEMORY_RESIDENT,
            Metric.MEMORY_ASSIGNED,
            Metric.DISK_READ_BYTES,
            Metric.DISK_WRITE_BYTES,
            Metric.DISK_READS,
            Metric.DISK_WRITES,
            Metric.NETWORK_RECEIVED_BYTES,
            Metric.NETWORK_SENT_BYTES);

    // The slowest poll runs once a minute, so it sometimes skips a minute of the clock.
    private static final long LONGEST_POLL_MILLIS = 90_000;

    public Timeline {
        rows = List.copyOf(rows);
    }

    /** A row from a value for each of {@link #METRICS}, where NaN is none. */
    public static Sample row(long endMillis, IntToDoubleFunction valueOfMetric) {
        Map<Series, Double> values = new HashMap<>();
        for (int index = 0; index < METRICS.size(); index++) {
            double value = valueOfMetric.applyAsDouble(index);
            if (!Double.isNaN(value)) {
                values.put(Series.total(METRICS.get(index)), value);
            }
        }
        return new Sample(endMillis, values);
    }

    /** The means of each minute in which something was measured, from samples that are oldest first. */
    static Timeline byMinute(List<Sample> samples) {
        Map<Long, List<Sample>> minutes = new TreeMap<>();
        Sample before = Sample.NONE;
        for (Sample sample : samples) {
            if (!sample.values().isEmpty()) {
                long end = endOfMinute(sample.epochMillis());
                if (!before.values().isEmpty() && sample.epochMillis() - before.epochMillis() <= LONGEST_POLL_MILLIS) {
                    for (long skipped = endOfMinute(before.epochMillis()) + MINUTE_MILLIS;
                            skipped < end;
                            skipped += MINUTE_MILLIS) {
                        minutes.putIfAbsent(skipped, new ArrayList<>(List.of(sample)));
                    }
                }
                minutes.computeIfAbsent(end, unused -> new ArrayList<>()).add(sample);
            }
            before = sample;
        }
        List<Sample> rows = new ArrayList<>();
        minutes.forEach((end, parts) -> rows.add(row(end, index -> mean(parts, METRICS.get(index)))));
        return new Timeline(rows);
    }

    public static long endOfMinute(long epochMillis) {
        return (Math.floorDiv(epochMillis, MINUTE_MILLIS) + 1) * MINUTE_MILLIS;
    }

    /**
     * Merges one machine's timelines from several hosts, as after a migration. Where they overlap, the later part wins.
     */
    public static Timeline merged(List<Timeline> parts) {
        Map<Long, Sample> rows = new TreeMap<>();
        parts.forEach(part -> part.rows.forEach(row -> rows.put(row.epochMillis(), row)));
        return new Timeline(List.copyOf(rows.values()));
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** The rows that end after the first time, and no later than the second. */
    public Timeline between(long afterMillis, long untilMillis) {
        return new Timeline(rows.stream()
                .filter(row -> row.epochMillis() > afterMillis && row.epochMillis() <= untilMillis)
                .toList());
    }

    /** Appends the minutes that are later than the last row, with a gap wherever one is missing. */
    public Timeline followedBy(Timeline minutes) {
        List<Sample> all = new ArrayList<>(rows);
        for (Sample row : minutes.rows) {
            long last = all.isEmpty()
                    ? row.epochMillis() - MINUTE_MILLIS
                    : all.get(all.size() - 1).epochMillis();
            if (row.epochMillis() > last + MINUTE_MILLIS) {
                all.add(new Sample(last + MINUTE_MILLIS, Map.of()));
            }
            if (row.epochMillis() > last + 2 * MINUTE_MILLIS) {
                all.add(new Sample(row.epochMillis() - MINUTE_MILLIS, Map.of()));
            }
            if (row.epochMillis() > last) {
                all.add(row);
            }
        }
        return new Timeline(all);
    }

    /** The rows up to a time. The current minute is cut off at that time; if there is none, a gap ends there. */
    public Timeline upTo(long nowMillis) {
        List<Sample> all = new ArrayList<>(between(Long.MIN_VALUE, endOfMinute(nowMillis)).rows);
        if (!all.isEmpty()) {
            Sample last = all.get(all.size() - 1);
            if (last.epochMillis() > nowMillis) {
                all.removeIf(row -> row.epochMillis() >= nowMillis);
                all.add(new Sample(nowMillis, last.values()));
            } else if (nowMillis - last.epochMillis() > LONGEST_POLL_MILLIS) {
                all.add(new Sample(last.epochMillis() + MINUTE_MILLIS, Map.of()));
                all.add(new Sample(nowMillis, Map.of()));
            }
        }
        return new Timeline(all);
    }

    /** Of a long gap, only the first and the last row give a point. */
    public List<Point> points(Metric metric) {
        List<Point> points = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            if (!isGap(index - 1) || !isGap(index) || !isGap(index + 1)) {
                points.add(
                        new Point(rows.get(index).epochMillis(), rows.get(index).total(metric)));
            }
        }
        return points;
    }

    /** The stored points before the first live point, ending in a gap. Empty unless a whole minute fits before it. */
    public List<Point> pointsBefore(Metric metric, long fromMillis, long firstLiveMillis) {
        if (firstLiveMillis - fromMillis <= MINUTE_MILLIS) {
            return List.of();
        }
        List<Point> points =
                new ArrayList<>(between(fromMillis, firstLiveMillis - 2).points(metric));
        if (points.stream().allMatch(Point::isGap)) {
            return List.of();
        }
        Point last = points.get(points.size() - 1);
        if (!last.isGap()) {
            points.add(new Point(last.epochMillis() + 1, Double.NaN));
        }
        return points;
    }

    private boolean isGap(int index) {
        return index >= 0 && index < rows.size() && rows.get(index).values().isEmpty();
    }

    private static double mean(List<Sample> samples, Metric metric) {
        double sum = 0;
        int count = 0;
        for (Sample sample : samples) {
            double value = sample.total(metric);
            if (!Double.isNaN(value)) {
                sum += value;
                count++;
            }
        }
        return count == 0 ? Double.NaN : sum / count;
    }
}
