package org.virtloom.model.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The latest samples in a fixed space: one float per series and slot. */
final class SampleRing {
    private final long[] times;
    private final Map<Series, float[]> columns = new HashMap<>();
    private long added;

    SampleRing(int capacity) {
        times = new long[capacity];
    }

    void add(Sample sample) {
        int slot = (int) (added++ % times.length);
        times[slot] = sample.epochMillis();
        columns.values().forEach(column -> column[slot] = Float.NaN);
        sample.values()
                .forEach((series, value) ->
                        columns.computeIfAbsent(series, unused -> emptyColumn())[slot] = value.floatValue());
        if (slot == 0) {
            // Devices can be unplugged, so drop the columns that no longer have any data.
            columns.values().removeIf(SampleRing::isEmpty);
        }
    }

    Set<Series> series() {
        return columns.keySet();
    }

    /** The last {@code count} points, oldest first. */
    List<Point> points(Series wanted, int count) {
        List<float[]> parts = columns.entrySet().stream()
                .filter(entry -> wanted.includes(entry.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        List<Point> points = new ArrayList<>();
        for (long index = Math.max(0, added - Math.min(count, times.length)); index < added; index++) {
            int slot = (int) (index % times.length);
            double sum = Double.NaN;
            for (float[] part : parts) {
                sum = Point.plus(sum, part[slot]);
            }
            points.add(new Point(times[slot], sum));
        }
        return points;
    }

    /** The samples from a time on, oldest first. */
    List<Sample> samples(long fromEpochMillis) {
        List<Sample> samples = new ArrayList<>();
        for (long index = Math.max(0, added - times.length); index < added; index++) {
            int slot = (int) (index % times.length);
            if (times[slot] >= fromEpochMillis) {
                Map<Series, Double> values = new HashMap<>();
                columns.forEach((series, column) -> {
                    if (!Float.isNaN(column[slot])) {
                        values.put(series, (double) column[slot]);
                    }
                });
                samples.add(new Sample(times[slot], values));
            }
        }
        return samples;
    }

    private float[] emptyColumn() {
        float[] column = new float[times.length];
        Arrays.fill(column, Float.NaN);
        return column;
    }

    private static boolean isEmpty(float[] column) {
        return IntStream.range(0, column.length).allMatch(slot -> Float.isNaN(column[slot]));
    }
}
