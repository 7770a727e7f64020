package org.virtloom.connection.console.spice.draw;

import java.util.concurrent.atomic.AtomicLong;
import org.virtloom.connection.wire.WireException;

/** Limits how many pixels a server can make us store, in all its surfaces and caches. */
public final class PixelBudget {
    private static final long MOST_PIXELS = 80L << 20;
    // The memory overhead of a stored image.
    private static final int OVERHEAD = 32;
    private final AtomicLong left = new AtomicLong(MOST_PIXELS);

    void take(int pixels) throws WireException {
        if (left.addAndGet(-pixels - OVERHEAD) < 0) {
            throw new WireException("the server's images take more than " + (MOST_PIXELS >> 18) + " MB");
        }
    }

    void giveBack(int[] pixels) {
        left.addAndGet(pixels.length + OVERHEAD);
    }
}
