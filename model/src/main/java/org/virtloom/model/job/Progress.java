package org.virtloom.model.job;

/** The progress of some work, in bytes. A total of 0 and a rate of NaN mean that they are not known yet. */
public record Progress(long done, long total, double bytesPerSecond) {
    /** From 0 to 1, or NaN. */
    public double share() {
        return total <= 0 ? Double.NaN : Math.min(1, (double) done / total);
    }

    /** The estimated time left; NaN while there is no progress. */
    public double secondsLeft() {
        return total > 0 && bytesPerSecond > 0 ? Math.max(0, total - done) / bytesPerSecond : Double.NaN;
    }
}
