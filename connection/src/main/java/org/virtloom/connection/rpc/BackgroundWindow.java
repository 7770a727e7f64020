package org.virtloom.connection.rpc;

/**
 * How many background calls may be unanswered. A click waits behind all of them, so it is few on a near host. On a distant
 * one most of them are on the wire rather than in the daemon's queue, and it grows while that shows in their times.
 */
final class BackgroundWindow {
    static final int SMALLEST = 256;
    static final int LARGEST = 4096;

    private long quickestNanos = Long.MAX_VALUE;
    private int size = SMALLEST;

    int size() {
        return size;
    }

    /** Takes the time of any call, to learn the link's own. */
    void noteRoundTrip(long nanos) {
        quickestNanos = Math.min(quickestNanos, nanos);
    }

    /** {@code othersWait} says whether more background calls are queued. */
    void noteBackgroundAnswer(long nanos, boolean othersWait) {
        boolean hardlyQueued = nanos - quickestNanos <= quickestNanos / 2;
        size = Math.max(SMALLEST, Math.min(LARGEST, size + (hardlyQueued && othersWait ? 1 : -1)));
    }
}
