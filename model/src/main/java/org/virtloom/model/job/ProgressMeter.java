package org.virtloom.model.job;

import java.util.ArrayDeque;
import java.util.Deque;

/** Adds a rate to readings of a counter. QEMU copies in bursts, so the rate is that of the last few seconds. */
public final class ProgressMeter {
    private static final long WINDOW_MILLIS = 6000;
    private static final long SHORTEST_MILLIS = 300;

    private record Reading(long millis, long done) {}

    private final Deque<Reading> readings = new ArrayDeque<>();

    public Progress read(long millis, long done, long total) {
        if (!readings.isEmpty() && done < readings.getLast().done()) {
            restart();
        }
        readings.add(new Reading(millis, done));
        while (readings.size() > 2 && millis - readings.getFirst().millis() > WINDOW_MILLIS) {
            readings.removeFirst();
        }
        Reading first = readings.getFirst();
        long span = millis - first.millis();
        return new Progress(done, total, span < SHORTEST_MILLIS ? Double.NaN : (done - first.done()) * 1000.0 / span);
    }

    /** Forgets earlier readings, which are misleading once the speed limit has changed. */
    public void restart() {
        readings.clear();
    }
}
