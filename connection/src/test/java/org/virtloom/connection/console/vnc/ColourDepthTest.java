package org.virtloom.connection.console.vnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.driver.Scheduler;

@Tag("console")
class ColourDepthTest implements ColourDepth.Requests, Scheduler {
    private static final int SCREEN = 1920 * 1080;
    private final ColourDepth depth = new ColourDepth(this, this);
    private final TreeMap<Long, Runnable> timers = new TreeMap<>();
    private final List<String> asked = new ArrayList<>();

    private long nanos;

    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(nanos);
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public void after(Duration delay, Executor executor, Runnable task) {
        timers.put(nanos + delay.toNanos(), task);
    }

    @Override
    public void fewerColours() {
        asked.add("fewer");
    }

    @Override
    public void allColours() {
        asked.add("all");
    }

    @Test
    void aMovingScreenOnASlowLinkIsCoarseUntilItIsStill() {
        depth.allow(true);
        update(900, SCREEN);
        assertThat(asked).isEmpty();
        update(900, SCREEN);
        update(2000, SCREEN);
        update(100, SCREEN);
        assertThat(asked).containsExactly("fewer");

        for (int blink = 0; blink < 4; blink++) {
            advance(Duration.ofMillis(260));
            update(1, 16 * 16);
        }
        update(900, SCREEN);
        advance(Duration.ofSeconds(9));
        update(900, SCREEN);
        assertThat(asked).containsExactly("fewer", "all");
    }

    @Test
    void aQuickLinkAndAUserWhoDeclinesKeepAllColours() {
        update(900, SCREEN);
        update(900, SCREEN);
        depth.allow(true);
        update(50, SCREEN);
        update(50, SCREEN);
        assertThat(asked).isEmpty();
    }

    private void update(int millis, int pixels) {
        long began = depth.begin();
        advance(Duration.ofMillis(millis));
        depth.end(began, pixels);
    }

    private void advance(Duration time) {
        long end = nanos + time.toNanos();
        while (!timers.isEmpty() && timers.firstKey() <= end) {
            nanos = timers.firstKey();
            timers.pollFirstEntry().getValue().run();
        }
        nanos = end;
    }
}
