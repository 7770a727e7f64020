package org.virtloom.ui.host.summary;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.stats.Point;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.performance.ChartData;

/** A host's CPU and memory over the time that its page has been in view. */
final class LoadViewModel {
    private static final long SPAN_MILLIS = 120_000;

    private record Load(long millis, Optional<Double> cpu, Optional<HostMemory> memory) {}

    private final Deque<Load> loads = new ArrayDeque<>();
    private final Loader<HostViewModel, Load> reading;
    private final Signal changed = new Signal();
    private boolean interrupted;

    LoadViewModel(HostScope scope) {
        Scheduler clock = scope.jobs().scheduler();
        reading = scope.reading(HostQueries.cpu(clock)
                .and(HostQueries.memory(), (cpu, memory) -> new Load(clock.now().toEpochMilli(), cpu, memory)));
        scope.repeat(reading, Duration.ofMillis(900));
        scope.stale().listen(() -> interrupted |= !scope.isLive());
        reading.changed().listen(() -> reading.value().ifPresent(this::add));
    }

    Signal changed() {
        return changed;
    }

    Optional<HostMemory> memoryNow() {
        return reading.value().flatMap(Load::memory);
    }

    ObservableValue<ChartData> cpu() {
        return changed.changes()
                .map(unused -> chart(
                        line(Messages.get("host.inUse"), load -> load.cpu().map(share -> 100 * share))));
    }

    ObservableValue<ChartData> memory() {
        return changed.changes()
                .map(unused -> chart(
                        line(
                                Messages.get("host.inUse"),
                                load -> load.memory().map(memory -> (double) (memory.total() - memory.available()))),
                        line(
                                Messages.get("host.total"),
                                load -> load.memory().map(memory -> (double) memory.total()))));
    }

    private void add(Load load) {
        // Nothing is read while the page is out of sight, which shows as a gap.
        if (interrupted) {
            loads.add(new Load(load.millis() - 1, Optional.empty(), Optional.empty()));
        }
        interrupted = false;
        loads.add(load);
        loads.removeIf(old -> old.millis() < load.millis() - SPAN_MILLIS);
        changed.fire();
    }

    private ChartData.Line line(String name, Function<Load, Optional<Double>> figure) {
        return new ChartData.Line(
                name,
                loads.stream()
                        .map(load -> new Point(load.millis(), figure.apply(load).orElse(Double.NaN)))
                        .toList());
    }

    private ChartData chart(ChartData.Line... lines) {
        long now = loads.isEmpty() ? SPAN_MILLIS : loads.getLast().millis();
        String absence = loads.isEmpty()
                ? Messages.get("host.measuring")
                : lines[0].hasData() ? "" : Messages.get("host.notReported");
        return new ChartData(now - SPAN_MILLIS, now, List.of(lines), absence);
    }
}
