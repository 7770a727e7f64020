package org.virtloom.connection.console.vnc;

import java.time.Duration;
import org.virtloom.connection.driver.Scheduler;

/**
 * Reduces the colour depth while the connection is too slow, and requests the exact picture once the screen stops
 * changing. QEMU sends no JPEG under libvirt, so this requests fewer bits per colour instead. The colours keep their
 * positions in a 32-bit pixel, which has the same wire format in ZRLE and Raw. So client and server need not agree on
 * when the change takes effect.
 */
final class ColourDepth {
    /** An update that takes this long to arrive means that the connection is too slow. */
    static final Duration SLOW = Duration.ofMillis(200);

    static final Duration STILL = Duration.ofMillis(700);
    // A blinking cursor or a clock must not keep the whole screen at reduced colours.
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

    /** Called when an update starts to arrive, so that a long update is not mistaken for an idle screen. */
    synchronized long begin() {
        arriving = true;
        return clock.nanos();
    }

    /** A single slow update is ignored: it is either a one-time change, or the exact picture that we requested. */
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
