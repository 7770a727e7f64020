package org.virtloom.ui.machine.performance;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.statistics.StartMeasuring;
import org.virtloom.model.stats.DirtyRate;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;

/** The detailed page. It reads from the host only while it is in view, and only for the selected machine. */
final class DetailChartsViewModel {
    /** A value, empty if there is none, and its description. */
    record Figure(String value, String words) {}

    final ObjectProperty<CpuData> vcpus = new SimpleObjectProperty<>(CpuData.NONE);
    final ObjectProperty<CpuData> hostCpus = new SimpleObjectProperty<>(CpuData.NONE);
    final ObjectProperty<Figure> dirtyRate = new SimpleObjectProperty<>(new Figure("", ""));

    private final Selection selection;
    private final JobsViewModel jobs;
    private final ObservableValue<Boolean> showing;
    private final ObservableValue<PerformanceViewModel.Range> range;
    private final Map<DetailChart, ObjectProperty<ChartData>> charts = new EnumMap<>(DetailChart.class);
    private final Map<DetailChart, DeviceChoice> devices = new EnumMap<>(DetailChart.class);
    private final StringProperty measureObstacle = new SimpleStringProperty("");
    private Optional<DetailWatch> watch = Optional.empty();

    DetailChartsViewModel(
            Selection selection,
            JobsViewModel jobs,
            ObservableValue<Boolean> showing,
            ObservableValue<PerformanceViewModel.Range> range) {
        this.selection = selection;
        this.jobs = jobs;
        this.showing = showing;
        this.range = range;
        selection.changed().listen(() -> follow(false));
        selection.sampled().listen(() -> follow(true));
        showing.subscribe((before, after) -> follow(true));
        range.subscribe((before, after) -> refresh());
        Stream.of(DetailChart.values()).forEach(kind -> device(kind).onChoice(this::refresh));
    }

    ObjectProperty<ChartData> chart(DetailChart kind) {
        return charts.computeIfAbsent(kind, unused -> new SimpleObjectProperty<>(ChartData.NONE));
    }

    DeviceChoice device(DetailChart kind) {
        return devices.computeIfAbsent(kind, unused -> new DeviceChoice());
    }

    History history() {
        return watch.map(current -> current.history).orElseGet(History::new);
    }

    Command measureDirtyRate() {
        return new Command(
                "measure-dirty-rate",
                Messages.get("performance.measure"),
                measureObstacle,
                () -> selection
                        .get()
                        .ifPresent(machine -> jobs.start(
                                machine,
                                new StartMeasuring(
                                        machine.host().connection(),
                                        machine.domain(),
                                        StartMeasuring.Figure.DIRTY_RATE))));
    }

    // The poller's samples trigger this, so it needs no timer and stops when they stop.
    private void follow(boolean due) {
        boolean another = !watch.map(current -> current.machine).equals(selection.get());
        if (another) {
            watch.ifPresent(DetailWatch::pause);
            watch = selection.get().map(machine -> new DetailWatch(machine, jobs.ui(), this::refresh));
        }
        watch.ifPresent(current -> {
            if (!showing.getValue() || current.machine.sample().getValue().equals(Sample.NONE)) {
                current.pause();
            } else if (due || another) {
                current.read();
            }
            if (!due || !current.hasSettled()) {
                refresh();
            }
        });
    }

    private void refresh() {
        watch.filter(current -> showing.getValue()).ifPresent(current -> {
            device(DetailChart.VCPU).offerAllOr(current.history.devices(Metric.VCPU_TIME));
            for (DetailChart kind : List.of(DetailChart.CACHE, DetailChart.MEMORY_BANDWIDTH)) {
                // Monitors can overlap, so they have no total.
                device(kind)
                        .offer(kind.metrics().stream()
                                .flatMap(metric -> current.history.devices(metric).stream())
                                .distinct()
                                .toList());
            }
            Stream.of(DetailChart.values()).forEach(kind -> chart(kind).set(data(current, kind)));
            Failure unreported = new Failure(
                    absence(current, Text.of("performance.notReported")),
                    current.problem().map(Failure::detail).orElse(""));
            vcpus.set(CpuData.of(current.latest(), Metric.VCPU_TIME, unreported));
            hostCpus.set(CpuData.of(
                    current.latest(),
                    Metric.HOST_CPU_TIME,
                    current.hostCpuProblem().orElse(unreported)));
            dirtyRate.set(dirtyRate(current));
            measureObstacle.set(measureObstacle(current));
        });
    }

    private ChartData data(DetailWatch current, DetailChart kind) {
        TimeSpan span = TimeSpan.upTo(
                current.latest(), range.getValue().length(), jobs.scheduler().now());
        String device = device(kind).get();
        List<ChartData.Line> lines = kind.metrics().stream()
                .map(metric -> new ChartData.Line(
                        Messages.of("performance.metric", metric),
                        span.points(current.history, new Series(metric, device)),
                        true))
                .toList();
        boolean hasData = lines.stream().anyMatch(ChartData.Line::hasData);
        return new ChartData(
                span.fromMillis(),
                span.toMillis(),
                device.isEmpty() ? "" : Messages.get("performance.vcpu", device),
                hasData ? lines : List.of(),
                hasData
                        ? ""
                        : absence(current, Text.named("performance.unreported", kind))
                                .toString());
    }

    private static Figure dirtyRate(DetailWatch current) {
        if (current.dirtyRate() instanceof DirtyRate.Measured measured) {
            return new Figure(
                    Units.bytesPerSecond((double) measured.bytesPerSecond()),
                    Messages.get("performance.measured", measured.seconds()));
        }
        DirtyRate.Missing missing = (DirtyRate.Missing) current.dirtyRate();
        Text words = Text.named("performance.dirtyRate", missing);
        return new Figure("", (missing == DirtyRate.Missing.NOT_REPORTED ? absence(current, words) : words).toString());
    }

    private static String measureObstacle(DetailWatch current) {
        if (!current.machine.changeObstacle().isEmpty()) {
            return current.machine.changeObstacle();
        }
        boolean able = current.dirtyRate() == DirtyRate.Missing.NOT_MEASURED
                || current.dirtyRate() instanceof DirtyRate.Measured;
        return able ? "" : dirtyRate(current).words();
    }

    private static Text absence(DetailWatch current, Text whenUnreported) {
        if (!current.machine.domain().state().isActive()) {
            return Text.of("performance.notRunning");
        }
        return current.problem()
                .or(current.machine.host()::pollProblem)
                .map(Failure::cause)
                .orElse(current.hasSettled() ? whenUnreported : Text.of("performance.waiting"));
    }
}
