package org.virtloom.model.stats;

/** One value of a series. NaN marks a gap. */
public record Point(long epochMillis, double value) {
    public boolean isGap() {
        return Double.isNaN(value);
    }

    /** Adds two values and ignores a gap. The sum is a gap only if both are gaps. */
    static double plus(double sum, double value) {
        if (Double.isNaN(sum)) {
            return value;
        }
        return Double.isNaN(value) ? sum : sum + value;
    }
}
