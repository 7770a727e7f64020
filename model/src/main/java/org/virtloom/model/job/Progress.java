package org.virtloom.model.job;

/** How far some work is, in bytes. A total of 0 is not known yet, and NaN is a rate that is not. */
public record Progress(long done, long total, double bytesPerSecond) {
    /** From 0 to 1, or NaN. */
    public double share() {
        return total <= 0 ? Double.NaN : Math.min(1, (double) done / total);
    }

    /** NaN while nothing moves. */
    public double secondsLeft() {
        return total > 0 && bytesPerSecond > 0 ? Math.max(0, total - done) / bytesPerSecond : Double.NaN;
    }
}
