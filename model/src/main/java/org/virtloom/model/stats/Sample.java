package org.virtloom.model.stats;

import java.util.Map;

/** A domain's rates and levels at one moment. */
public record Sample(long epochMillis, Map<Series, Double> values) {
    public static final Sample NONE = new Sample(0, Map.of());

    public Sample {
        values = Map.copyOf(values);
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
