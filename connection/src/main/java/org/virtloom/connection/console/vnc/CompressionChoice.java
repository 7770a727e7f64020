package org.virtloom.connection.console.vnc;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Turns compression off while the picture is changing and the connection is faster than decompression. That also saves
 * the host from compressing, which is even slower. The speed of a connection is known only by trying, so compression is
 * turned on again if there is no gain.
 */
final class CompressionChoice {
    /** A compressed update that is quicker than this is quick enough. */
    static final Duration SLOW = Duration.ofMillis(25);

    static final Duration STILL = Duration.ofSeconds(4);
    static final Duration BETWEEN_TRIALS = Duration.ofMinutes(1);

    private final Consumer<Boolean> compress;
    private boolean off;
    private boolean lastWasBusy;
    private int slowerUpdates;
    private double compressedNanosAPixel;
    private long lastEndNanos;
    private Optional<Long> failedNanos = Optional.empty();

    CompressionChoice(Consumer<Boolean> compress) {
        this.compress = compress;
    }

    /** Called for each large update. {@code waitedNanos} is the time that was spent waiting for data. */
    void updated(long beganNanos, long endNanos, long waitedNanos, long pixels) {
        long took = endNanos - beganNanos;
        boolean moving = beganNanos - lastEndNanos < STILL.toNanos();
        boolean busy = took >= SLOW.toNanos() && waitedNanos < took / 2;
        lastEndNanos = endNanos;
        if (off) {
            // The first update after the change may still be compressed.
            slowerUpdates = (double) took / pixels < compressedNanosAPixel ? 0 : slowerUpdates + 1;
            if (slowerUpdates > 1) {
                failedNanos = Optional.of(endNanos);
            }
            turnOff(moving && slowerUpdates <= 1);
        } else if (busy && lastWasBusy && moving && mayTry(endNanos)) {
            compressedNanosAPixel = (double) took / pixels;
            slowerUpdates = 0;
            turnOff(true);
        }
        lastWasBusy = busy;
    }

    private boolean mayTry(long nanos) {
        return failedNanos
                .filter(failed -> nanos - failed < BETWEEN_TRIALS.toNanos())
                .isEmpty();
    }

    private void turnOff(boolean wanted) {
        if (off != wanted) {
            off = wanted;
            compress.accept(!off);
        }
    }
}
