package org.virtloom.connection.rpc;

/**
 * Limits the number of unanswered background calls. A user's call waits behind all of them, so the limit is low for a
 * nearby host. For a distant host most calls are in transit and not in the daemon's queue, so the limit grows while
 * their response times show no queueing.
 */
final class BackgroundWindow {
    static final int SMALLEST = 256;
    static final int LARGEST = 4096;

    private long quickestNanos = Long.MAX_VALUE;
    private int size = SMALLEST;

    int size() {
        return size;
    }

    /** Records the duration of any call, to learn the link's shortest round trip. */
    void noteRoundTrip(long nanos) {
        quickestNanos = Math.min(quickestNanos, nanos);
    }

    /** {@code othersWait} says whether more background calls are queued. */
    void noteBackgroundAnswer(long nanos, boolean othersWait) {
        boolean hardlyQueued = nanos - quickestNanos <= quickestNanos / 2;
        size = Math.max(SMALLEST, Math.min(LARGEST, size + (hardlyQueued && othersWait ? 1 : -1)));
    }
}
