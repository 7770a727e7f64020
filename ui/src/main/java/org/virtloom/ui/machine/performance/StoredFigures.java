package org.virtloom.ui.machine.performance;

import java.time.Duration;
import java.util.Optional;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Timeline;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;

/**
 * What is stored of the selected machine over the chosen time. It is read while in view, and again every half minute.
 */
final class StoredFigures {
    private static final Duration FRESH = Duration.ofSeconds(30);

    private record Subject(MachineViewModel machine, Resolution resolution) {}

    private final ChartHistoryViewModel charts;
    private final Scheduler clock;
    private final Runnable onRead;
    private Optional<Subject> subject = Optional.empty();
    private Optional<Timeline> timeline = Optional.empty();
    private String problem = "";

    private long askedNanos;
    private int asked;
    private boolean reading;

    StoredFigures(ChartHistoryViewModel charts, Scheduler clock, Runnable onRead) {
        this.charts = charts;
        this.clock = clock;
        this.onRead = onRead;
    }

    /** Reads unless the loaded data is still good. {@code eager} is for a chart that waits for its first values. */
    void want(MachineViewModel machine, Duration length, boolean eager) {
        Optional<Subject> wanted = Optional.of(new Subject(machine, Resolution.covering(length)));
        if (!wanted.equals(subject)) {
            forget();
            subject = wanted;
        } else if (reading || (!eager && clock.since(askedNanos).compareTo(FRESH) < 0)) {
            return;
        }
        int number = ++asked;
        askedNanos = clock.nanos();
        reading = true;
        Futures.whenDone(
                charts.read(machine, length),
                Runnable::run,
                read -> take(number, read, ""),
                cause -> take(
                        number,
                        Timeline.EMPTY,
                        Messages.get(
                                "performance.history.notRead",
                                Failures.of(cause).cause())));
    }

    void forget() {
        asked++;
        subject = Optional.empty();
        timeline = Optional.empty();
        problem = "";
        reading = false;
    }

    boolean isLoading() {
        return timeline.isEmpty();
    }

    Timeline timeline() {
        return timeline.orElse(Timeline.EMPTY);
    }

    /** Why nothing could be read; empty when it could. */
    String problem() {
        return problem;
    }

    private void take(int number, Timeline read, String failure) {
        if (number == asked) {
            reading = false;
            timeline = Optional.of(read.upTo(clock.now().toEpochMilli()));
            problem = failure;
            onRead.run();
        }
    }
}
