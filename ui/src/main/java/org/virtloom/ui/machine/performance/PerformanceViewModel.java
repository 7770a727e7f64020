package org.virtloom.ui.machine.performance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.operation.statistics.StartMeasuring;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.stats.HistoryCsv;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Point;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;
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
        HOUR(60),
        DAY(24 * 60),
        WEEK(7 * 24 * 60),
        MONTH(30 * 24 * 60);

        private final int minutes;

        Range(int minutes) {
            this.minutes = minutes;
        }

        Duration length() {
            return Duration.ofMinutes(minutes);
        }

        /** Whether it reaches beyond what is in memory, and so has only the summary, with the devices added up. */
        boolean isLong() {
            return minutes > HOUR.minutes;
        }
    }

    /** The tab's pages. The detailed page makes extra calls to the host. */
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

    // Rates need two samples. If a rate is still missing after this many, the host does not provide it.
    private static final int SAMPLES_TO_WAIT = 4;

    final ObjectProperty<Range> range = new SimpleObjectProperty<>(Range.ONE_MINUTE);
    final ObservableList<Range> ranges = FXCollections.observableArrayList(Range.values());
    final ObjectProperty<Page> page = new SimpleObjectProperty<>(Page.SUMMARY);
    final BooleanProperty windowInView = new SimpleBooleanProperty();
    final DeviceChoice disk = new DeviceChoice();
    final DeviceChoice nic = new DeviceChoice();
    /** What there is to say about the stored history; often nothing. */
    final StringProperty note = new SimpleStringProperty("");

    final DetailChartsViewModel details;
    final ExportViewModel export;

    private final Selection selection;
    private final JobsViewModel jobs;
    private final ChartHistoryViewModel history;
    private final StoredFigures stored;
    private final ObservableValue<Number> historyChanges;
    private final ObservableValue<Number> activityChanges;
    private final ObservableValue<Boolean> showing;
    private final Map<ChartKind, ObjectProperty<ChartData>> charts = new EnumMap<>(ChartKind.class);
    private final BooleanProperty guestMemoryMissing = new SimpleBooleanProperty();

    public PerformanceViewModel(
            Selection selection, JobsViewModel jobs, ChartHistoryViewModel history, ObservableValue<Boolean> showing) {
        this.history = history;
        stored = new StoredFigures(history, jobs.scheduler(), this::draw);
        historyChanges = history.changed().changes().when(windowInView);
        historyChanges.subscribe((before, after) -> {
            stored.forget();
            refresh();
        });
        activityChanges = selection
                .machine()
                .flatMap(machine -> machine.host().activity().changed().changes())
                .when(showing)
                .when(windowInView);
        activityChanges.subscribe((before, after) -> draw());
        page.subscribe((before, chosen) -> offerRanges());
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
        long from = span(machine).fromMillis();
        Map<Series, List<Point>> columns = new LinkedHashMap<>();
        if (page.get() == Page.DETAILED) {
            columns.putAll(details.history().columns(DETAILED_METRICS, from));
        } else {
            SUMMARY_METRICS.forEach(metric -> addColumns(columns, machine, metric, from));
        }
        byte[] bytes = CurrentLanguage.forScripts(() -> HistoryCsv.of(machine.name(), columns))
                .getBytes(UTF_8);
        return () -> bytes;
    }

    // Stored statistics are not split by device, so a column of totals is added whenever they are shown.
    private void addColumns(Map<Series, List<Point>> columns, MachineViewModel machine, Metric metric, long from) {
        if (!range.get().isLong()) {
            columns.putAll(machine.history().columns(List.of(metric), from));
        }
        if (storedPoints(machine, metric).stream().anyMatch(point -> !point.isGap() && point.epochMillis() >= from)) {
            columns.put(
                    Series.total(metric),
                    points(machine, Series.total(metric)).stream()
                            .filter(point -> point.epochMillis() >= from)
                            .toList());
        }
    }

    private ObjectProperty<ChartData> property(ChartKind kind) {
        return charts.computeIfAbsent(kind, unused -> new SimpleObjectProperty<>(ChartData.NONE));
    }

    private void offerRanges() {
        if (page.get() == Page.SUMMARY) {
            ranges.addAll(Stream.of(Range.values()).filter(Range::isLong).toList());
            return;
        }
        if (range.get().isLong()) {
            range.set(Range.HOUR);
        }
        ranges.removeIf(Range::isLong);
    }

    private void refresh() {
        selection
                .get()
                .filter(machine -> showing.getValue() && page.get() == Page.SUMMARY)
                .ifPresentOrElse(
                        machine -> stored.want(
                                machine, range.get().length(), range.get().isLong() && isYoung(machine)),
                        stored::forget);
        draw();
    }

    private void draw() {
        if (page.get() != Page.SUMMARY) {
            note.set("");
            guestMemoryMissing.set(false);
            return;
        }
        selection.get().filter(machine -> showing.getValue()).ifPresent(machine -> {
            disk.offerAllOr(machine.history().devices(Metric.DISK_READ_BYTES));
            nic.offerAllOr(machine.history().devices(Metric.NETWORK_RECEIVED_BYTES));
            TimeSpan span = span(machine);
            List<ActivityLog.Mark> marks =
                    machine.host().activity().marks(machine.domain().uuid(), span.fromMillis(), span.toMillis());
            for (ChartKind kind : ChartKind.values()) {
                property(kind).set(data(machine, kind, marks));
            }
            note.set(stored.problem().isEmpty() && range.get().isLong() ? history.obstacle(machine) : stored.problem());
            guestMemoryMissing.set(machine.domain().state().isExecuting()
                    && hasSettled(machine)
                    && Double.isNaN(machine.latest(Metric.MEMORY_USED)));
        });
    }

    private TimeSpan span(MachineViewModel machine) {
        if (range.get().isLong()) {
            return TimeSpan.upTo(
                    Sample.NONE, range.get().length(), jobs.scheduler().now());
        }
        return TimeSpan.upTo(
                machine.sample().getValue(),
                range.get().length(),
                jobs.scheduler().now());
    }

    private ChartData data(MachineViewModel machine, ChartKind kind, List<ActivityLog.Mark> marks) {
        TimeSpan span = span(machine);
        String device = range.get().isLong()
                ? DeviceChoice.ALL
                : switch (kind) {
                    case DISK_BYTES, DISK_OPERATIONS -> disk.get();
                    case NETWORK -> nic.get();
                    case CPU, MEMORY -> DeviceChoice.ALL;
                };
        List<ChartData.Line> lines = kind.metrics().stream()
                .map(metric -> new ChartData.Line(
                        Messages.of("performance.metric", metric), points(machine, new Series(metric, device))))
                .toList();
        return new ChartData(
                span.fromMillis(),
                span.toMillis(),
                device,
                lines,
                lines.stream().anyMatch(ChartData.Line::hasData) ? "" : absence(machine, kind),
                marks);
    }

    private List<Point> points(MachineViewModel machine, Series series) {
        List<Point> points = new ArrayList<>();
        if (series.device().isEmpty()) {
            points.addAll(storedPoints(machine, series.metric()));
        }
        if (!range.get().isLong()) {
            points.addAll(span(machine).points(machine.history(), series));
        }
        return points;
    }

    /** In a short range these are the minutes before the live figures, as after a restart or a migration. */
    private List<Point> storedPoints(MachineViewModel machine, Metric metric) {
        TimeSpan span = span(machine);
        if (range.get().isLong()) {
            return stored.timeline().between(span.fromMillis(), span.toMillis()).points(metric);
        }
        List<Point> live = span.points(machine.history(), Series.total(metric));

        long firstLive = live.isEmpty() ? span.toMillis() : live.get(0).epochMillis();
        return stored.timeline().pointsBefore(metric, span.fromMillis(), firstLive);
    }

    private String absence(MachineViewModel machine, ChartKind kind) {
        if (range.get().isLong() && stored.isLoading()) {
            return Messages.get("performance.history.loading");
        }
        if (!machine.domain().state().isActive()) {
            return range.get().isLong()
                    ? Messages.get("performance.history.none")
                    : Messages.get("performance.notRunning");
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

    /**
     * Whether the machine's first statistics are just arriving. A long range should then not wait half a minute for
     * them.
     */
    private static boolean isYoung(MachineViewModel machine) {
        return machine.sample().getValue().epochMillis() != 0
                && machine.history().latest(Series.total(Metric.MEMORY_ASSIGNED), SAMPLES_TO_WAIT + 1).stream()
                                .filter(point -> !point.isGap())
                                .count()
                        <= SAMPLES_TO_WAIT;
    }
}
