package org.virtloom.model.stats;

/** One value of a series. NaN marks a gap. */
public record Point(long epochMillis, double value) {
    public boolean isGap() {
        return Double.isNaN(value);
    }

    /** A sum in which a gap counts as nothing, and only gaps add up to a gap. */
    static double plus(double sum, double value) {
        if (Double.isNaN(sum)) {
            return value;
        }
        return Double.isNaN(value) ? sum : sum + value;
    }
}
