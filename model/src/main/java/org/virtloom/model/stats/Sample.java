package org.virtloom.model.stats;

import java.util.Map;
import java.util.stream.Stream;

/** A domain's rates and levels at one moment. */
public record Sample(long epochMillis, Map<Series, Double> values) {
    public static final Sample NONE = new Sample(0, Map.of());

    public Sample {
        values = Map.copyOf(values);
    }

    /** The sum of these metrics for one device; NaN when there is no data. */
    public double of(String device, Metric... metrics) {
        return Stream.of(metrics)
                .mapToDouble(metric -> values.getOrDefault(new Series(metric, device), Double.NaN))
                .reduce(Double.NaN, Point::plus);
    }

    /** The sum of these metrics over all devices; NaN when there is no data. */
    public double total(Metric... metrics) {
        double sum = Double.NaN;
        for (Map.Entry<Series, Double> entry : values.entrySet()) {
            for (Metric metric : metrics) {
                if (entry.getKey().metric() == metric) {
                    sum = Point.plus(sum, entry.getValue());
                }
            }
        }
        return sum;
    }
}
