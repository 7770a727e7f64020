package org.virtloom.ui.machine.migration;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.stats.Point;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.performance.ChartData;

/** A migration's figures over time. */
final class MigrationReadings {
    private static final int MOST_KEPT = 1200;
    private static final long SHORTEST_SPAN_MILLIS = 20_000;

    private record Reading(long millis, double remaining, double sent, double dirtied) {}

    private final Deque<Reading> readings = new ArrayDeque<>();

    private final Signal changed = new Signal();
    private final Scheduler scheduler;
    private DomainJob latest = DomainJob.NONE;
    private boolean stuck;

    MigrationReadings(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void add(DomainJob job, double rate, boolean isStuck) {
        latest = job;
        stuck = isStuck;
        job.data().ifPresent(data -> {
            double dirtied =
                    job.dirtyPagesPerSecond().isPresent() && job.pageSize().isPresent()
                            ? (double) job.dirtyPagesPerSecond().getAsLong()
                                    * job.pageSize().getAsLong()
                            : Double.NaN;
            readings.add(new Reading(scheduler.now().toEpochMilli(), (double) data.remaining(), rate, dirtied));
        });
        if (readings.size() > MOST_KEPT) {
            readings.remove();
        }
        changed.fire();
    }

    /** Adds a final reading, since the last poll came before the end, when data was still remaining. */
    void arrive() {
        if (!readings.isEmpty()) {
            Reading last = readings.getLast();
            readings.add(new Reading(scheduler.now().toEpochMilli(), 0, last.sent(), last.dirtied()));
            changed.fire();
        }
    }

    Signal changed() {
        return changed;
    }

    boolean isStuck() {
        return stuck;
    }

    /** Such as "Pass 3 over the memory · pause expected: 300 ms". */
    String passText() {
        long pass = latest.iteration().orElse(0);
        if (pass == 0) {
            return latest.disk().isPresent() ? Messages.get("migration.progress.disks") : "";
        }
        return Messages.get("migration.progress.pass", pass)
                + latest.downtimeMillis().stream()
                        .mapToObj(millis -> " · " + Messages.get("migration.progress.expected", millis))
                        .findFirst()
                        .orElse("");
    }

    ChartData remaining() {
        return chart(line(Messages.get("migration.chart.left"), Reading::remaining));
    }

    ChartData rates() {
        return chart(
                line(Messages.get("migration.chart.sent"), Reading::sent),
                line(Messages.get("migration.chart.dirtied"), Reading::dirtied));
    }

    private ChartData.Line line(String name, ToDoubleFunction<Reading> value) {
        return new ChartData.Line(
                name,
                readings.stream()
                        .map(reading -> new Point(reading.millis(), value.applyAsDouble(reading)))
                        .toList());
    }

    private ChartData chart(ChartData.Line... lines) {
        if (readings.isEmpty()) {
            return new ChartData(0, 1, List.of(), Messages.get("migration.chart.none"));
        }
        long from = readings.getFirst().millis();
        return new ChartData(
                from, Math.max(readings.getLast().millis(), from + SHORTEST_SPAN_MILLIS), List.of(lines), "");
    }
}
