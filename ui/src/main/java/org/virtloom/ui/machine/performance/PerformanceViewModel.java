package org.virtloom.ui.machine.performance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.statistics.StartMeasuring;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.stats.HistoryCsv;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.FileExport;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;

/** The selected machine's charts over a chosen time, in total or for one device. */
public final class PerformanceViewModel {
    /** How far back the charts look. */
    public enum Range {
        ONE_MINUTE(1),
        FIVE_MINUTES(5),
        QUARTER_HOUR(15),
        HOUR(60);

        private final int minutes;

        Range(int minutes) {
            this.minutes = minutes;
        }

        Duration length() {
            return Duration.ofMinutes(minutes);
        }
    }

    /** The tab's pages. The detailed one costs calls of its own. */
    enum Page {
        SUMMARY,
        DETAILED
    }

    private static final List<Metric> DETAILED_METRICS = Stream.concat(
                    Stream.of(DetailChart.values()).flatMap(kind -> kind.metrics().stream()),
                    Stream.of(Metric.DIRTY_RATE, Metric.HOST_CPU_TIME))
            .toList();
    private static final List<Metric> SUMMARY_METRICS = Stream.of(ChartKind.values())
            .flatMap(kind -> kind.metrics().stream())
            .toList();

    // Rates need two samples; after this many without one, the host simply does not give it.
    private static final int SAMPLES_TO_WAIT = 4;

    final ObjectProperty<Range> range = new SimpleObjectProperty<>(Range.ONE_MINUTE);
    final ObjectProperty<Page> page = new SimpleObjectProperty<>(Page.SUMMARY);
    final BooleanProperty windowInView = new SimpleBooleanProperty();
    final DeviceChoice disk = new DeviceChoice();
    final DeviceChoice nic = new DeviceChoice();
    final DetailChartsViewModel details;
    final ExportViewModel export;

    private final Selection selection;
    private final JobsViewModel jobs;
    private final ObservableValue<Boolean> showing;
    private final Map<ChartKind, ObjectProperty<ChartData>> charts = new EnumMap<>(ChartKind.class);
    private final BooleanProperty guestMemoryMissing = new SimpleBooleanProperty();

    public PerformanceViewModel(Selection selection, JobsViewModel jobs, ObservableValue<Boolean> showing) {
        this.selection = selection;
        this.jobs = jobs;
        this.showing = showing;
        details = new DetailChartsViewModel(
                selection,
                jobs,
                BooleanExpression.booleanExpression(showing).and(windowInView).and(page.isEqualTo(Page.DETAILED)),
                range);
        export = new ExportViewModel(selection, jobs);
        Stream.<ObservableValue<?>>of(
                        selection.changed().changes(), selection.sampled().changes(), range, page, showing)
                .forEach(source -> source.subscribe((before, after) -> refresh()));
        disk.onChoice(this::refresh);
        nic.onChoice(this::refresh);
        refresh();
    }

    public ObservableValue<ChartData> chart(ChartKind kind) {
        return property(kind);
    }

    /** Whether the machine runs, but its guest does not say how much memory it uses. */
    public ObservableValue<Boolean> guestMemoryMissing() {
        return guestMemoryMissing;
    }

    public Command startMemoryReports() {
        ObservableValue<String> obstacle =
                selection.derive(MachineViewModel::changeObstacle, Messages.get("machines.obstacle.none"));
        return new Command(
                "memory-reports",
                Messages.get("performance.askGuest"),
                obstacle,
                () -> selection
                        .get()
                        .ifPresent(machine -> jobs.start(
                                machine,
                                new StartMeasuring(
                                        machine.host().connection(),
                                        machine.domain(),
                                        StartMeasuring.Figure.GUEST_MEMORY))));
    }

    /** The host's name for an interface means little, so its MAC address goes with it. */
    public String nicLabel(String device) {
        return selection.get().flatMap(MachineViewModel::outline).stream()
                .flatMap(outline -> outline.interfaces().stream())
                .filter(known -> known.target().equals(device))
                .map(known -> Messages.get("performance.nic", device, known.mac()))
                .findFirst()
                .orElse(device);
    }

    /** The figures of the page in view over the chosen time, for every device. */
    FileExport.Content csv(MachineViewModel machine) {
        boolean detailed = page.get() == Page.DETAILED;
        byte[] bytes = HistoryCsv.of(
                        machine.name(),
                        detailed ? details.history() : machine.history(),
                        detailed ? DETAILED_METRICS : SUMMARY_METRICS,
                        span(machine).fromMillis())
                .getBytes(UTF_8);
        return () -> bytes;
    }

    private ObjectProperty<ChartData> property(ChartKind kind) {
        return charts.computeIfAbsent(kind, unused -> new SimpleObjectProperty<>(ChartData.NONE));
    }

    private void refresh() {
        if (page.get() != Page.SUMMARY) {
            guestMemoryMissing.set(false);
            return;
        }
        selection.get().filter(machine -> showing.getValue()).ifPresent(machine -> {
            disk.offerAllOr(machine.history().devices(Metric.DISK_READ_BYTES));
            nic.offerAllOr(machine.history().devices(Metric.NETWORK_RECEIVED_BYTES));
            for (ChartKind kind : ChartKind.values()) {
                property(kind).set(data(machine, kind));
            }
            guestMemoryMissing.set(machine.domain().state().isExecuting()
                    && hasSettled(machine)
                    && Double.isNaN(machine.latest(Metric.MEMORY_USED)));
        });
    }

    private TimeSpan span(MachineViewModel machine) {
        return TimeSpan.upTo(
                machine.sample().getValue(),
                range.get().length(),
                jobs.scheduler().now());
    }

    private ChartData data(MachineViewModel machine, ChartKind kind) {
        TimeSpan span = span(machine);
        String device = switch (kind) {
            case DISK_BYTES, DISK_OPERATIONS -> disk.get();
            case NETWORK -> nic.get();
            case CPU, MEMORY -> DeviceChoice.ALL;
        };
        List<ChartData.Line> lines = kind.metrics().stream()
                .map(metric -> new ChartData.Line(
                        Messages.of("performance.metric", metric),
                        span.points(machine.history(), new Series(metric, device))))
                .toList();
        return new ChartData(
                span.fromMillis(),
                span.toMillis(),
                device,
                lines,
                lines.stream().anyMatch(ChartData.Line::hasData) ? "" : absence(machine, kind));
    }

    private static String absence(MachineViewModel machine, ChartKind kind) {
        if (!machine.domain().state().isActive()) {
            return Messages.get("performance.notRunning");
        }
        Optional<DomainOutline> outline = machine.outline();
        if (kind == ChartKind.NETWORK
                && outline.filter(known -> known.interfaces().isEmpty()).isPresent()) {
            return Messages.get("performance.noInterfaces");
        }
        if ((kind == ChartKind.DISK_BYTES || kind == ChartKind.DISK_OPERATIONS)
                && outline.filter(known -> known.disks().isEmpty()).isPresent()) {
            return Messages.get("performance.noDisks");
        }
        return machine.host()
                .pollProblem()
                .map(problem -> problem.cause().toString())
                .orElse(
                        hasSettled(machine)
                                ? Messages.get("performance.notReported")
                                : Messages.get("performance.waiting"));
    }

    private static boolean hasSettled(MachineViewModel machine) {
        return machine.history().latest(Series.total(Metric.MEMORY_ASSIGNED), SAMPLES_TO_WAIT).stream()
                        .filter(point -> !point.isGap())
                        .count()
                == SAMPLES_TO_WAIT;
    }
}
