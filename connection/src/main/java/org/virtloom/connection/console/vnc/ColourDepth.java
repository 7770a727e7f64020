package org.virtloom.connection.console.vnc;

import java.time.Duration;
import org.virtloom.connection.driver.Scheduler;

/**
 * Trades colours for speed while a slow link cannot keep up, and has the exact picture sent once the screen is still. QEMU
 * sends no JPEG under libvirt, so this asks for fewer bits of each colour instead. Those keep their places in a pixel of 32
 * bits, which in ZRLE and Raw looks the same on the wire, so the change needs no agreement on when it takes effect.
 */
final class ColourDepth {
    /** An update that takes this long to arrive is held up by the link. */
    static final Duration SLOW = Duration.ofMillis(200);

    static final Duration STILL = Duration.ofMillis(700);
    // A blinking cursor or a clock must not keep the rest of the screen coarse.
    static final int SMALL_PIXELS = 128 * 128;

    /** What is asked of the server. */
    interface Requests {
        void fewerColours();

        /** Also asks for the whole screen again. */
        void allColours();
    }

    private final Requests server;
    private final Scheduler clock;
    private boolean allowed;
    private boolean reduced;
    private boolean arriving;
    private boolean lastWasSlow;
    private long lastLargeNanos;

    ColourDepth(Requests server, Scheduler clock) {
        this.server = server;
        this.clock = clock;
    }

    synchronized void allow(boolean fewer) {
        allowed = fewer;
        if (!fewer) {
            restore();
        }
    }

    synchronized boolean isReduced() {
        return reduced;
    }

    /** Told when an update begins to arrive, so that a long one does not pass for stillness. */
    synchronized long begin() {
        arriving = true;
        return clock.nanos();
    }

    /** One slow update alone is a change that is over, or the exact picture that was asked for. */
    synchronized void end(long beganNanos, long pixels) {
        arriving = false;
        if (pixels <= SMALL_PIXELS) {
            return;
        }
        boolean slow = clock.since(beganNanos).compareTo(SLOW) >= 0;
        boolean moving = lastWasSlow && beganNanos - lastLargeNanos < STILL.toNanos();
        lastWasSlow = slow;
        lastLargeNanos = clock.nanos();
        if (allowed && !reduced && slow && moving) {
            reduced = true;
            server.fewerColours();
            restoreWhenStill();
        }
    }

    private void restoreWhenStill() {
        clock.after(STILL.dividedBy(2), Runnable::run, () -> {
            synchronized (this) {
                if (!arriving && clock.since(lastLargeNanos).compareTo(STILL) >= 0) {
                    restore();
                } else if (reduced) {
                    restoreWhenStill();
                }
            }
        });
    }

    private void restore() {
        if (reduced) {
            reduced = false;
            lastWasSlow = false;
            server.allColours();
        }
    }
}
