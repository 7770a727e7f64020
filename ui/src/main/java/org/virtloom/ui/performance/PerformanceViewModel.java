package org.virtloom.ui.performance;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.api.Statistics;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Point;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.common.Problem;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.jobs.MachineJobs;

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
    }

    /** The choice of all devices. */
    static final String TOTAL = "";

    private static final int MEMORY_REPORT_SECONDS = 2;

    // The lines begin a little before the left edge, so that they reach it.
    private static final long LEAD_MILLIS = 60_000;

    // Rates need two samples; after this many without one, the host simply does not give it.
    private static final int SAMPLES_TO_WAIT = 4;

    final ObjectProperty<Range> range = new SimpleObjectProperty<>(Range.ONE_MINUTE);
    final StringProperty disk = new SimpleStringProperty(TOTAL);
    final StringProperty nic = new SimpleStringProperty(TOTAL);
    final ObservableList<String> disks = FXCollections.observableArrayList(TOTAL);
    final ObservableList<String> nics = FXCollections.observableArrayList(TOTAL);

    private final Selection selection;
    private final MachineJobs jobs;
    private final ObservableValue<Boolean> showing;
    private final Map<ChartKind, ObjectProperty<ChartData>> charts = new EnumMap<>(ChartKind.class);
    private final BooleanProperty guestMemoryMissing = new SimpleBooleanProperty();

    public PerformanceViewModel(Selection selection, MachineJobs jobs, ObservableValue<Boolean> showing) {
        this.selection = selection;
        this.jobs = jobs;
        this.showing = showing;
        Stream.<ObservableValue<?>>of(
                        selection.changed().changes(), selection.sampled().changes(), range, disk, nic, showing)
                .forEach(source -> source.subscribe((before, after) -> refresh()));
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
                () -> selection.get().ifPresent(machine -> {
                    Domain domain = machine.domain();
                    List<String> command =
                            List.of("dommemstat", "--period", Integer.toString(MEMORY_REPORT_SECONDS), "--live");
                    jobs.run(
                            machine,
                            Messages.get("performance.askGuestJob", domain.name()),
                            Messages.get("performance.askGuestDone"),
                            uri -> VirshCommand.on(uri, domain, command),
                            driver -> new Statistics(driver).startMemoryReports(domain, MEMORY_REPORT_SECONDS));
                }));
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

    private ObjectProperty<ChartData> property(ChartKind kind) {
        return charts.computeIfAbsent(kind, unused -> new SimpleObjectProperty<>(new ChartData(0, 1, List.of(), "")));
    }

    private void refresh() {
        selection.get().filter(machine -> showing.getValue()).ifPresent(machine -> {
            offer(disks, disk, machine.history().devices(Metric.DISK_READ_BYTES));
            offer(nics, nic, machine.history().devices(Metric.NETWORK_RECEIVED_BYTES));
            for (ChartKind kind : ChartKind.values()) {
                property(kind).set(data(machine, kind));
            }
            guestMemoryMissing.set(machine.domain().state().isExecuting()
                    && hasSettled(machine)
                    && Double.isNaN(machine.latest(Metric.MEMORY_USED)));
        });
    }

    private static void offer(ObservableList<String> choices, StringProperty chosen, List<String> devices) {
        List<String> wanted = Stream.concat(Stream.of(TOTAL), devices.stream()).toList();
        if (!wanted.contains(chosen.get())) {
            chosen.set(TOTAL);
        }
        // Not replaced whole, which would clear the choice.
        choices.retainAll(wanted);
        wanted.stream().filter(device -> !choices.contains(device)).forEach(choices::add);
    }

    private ChartData data(MachineViewModel machine, ChartKind kind) {
        long latest = machine.sample().getValue().epochMillis();
        long to = latest == 0 ? System.currentTimeMillis() : latest;
        long from = to - Duration.ofMinutes(range.get().minutes).toMillis();
        String device = switch (kind) {
            case DISK_BYTES, DISK_OPERATIONS -> disk.get();
            case NETWORK -> nic.get();
            case CPU, MEMORY -> TOTAL;
        };
        List<ChartData.Line> lines = kind.metrics().stream()
                .map(metric -> new ChartData.Line(
                        Messages.of("performance.metric", metric),
                        inView(
                                machine.history()
                                        .points(
                                                new Series(metric, requireNonNullElse(device, TOTAL)),
                                                from - LEAD_MILLIS),
                                from)))
                .toList();
        return new ChartData(
                from, to, lines, lines.stream().anyMatch(ChartData.Line::hasData) ? "" : absence(machine, kind));
    }

    private static List<Point> inView(List<Point> points, long from) {
        int before = (int)
                points.stream().takeWhile(point -> point.epochMillis() < from).count();
        return points.subList(Math.max(0, before - 1), points.size());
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
                .map(Problem::cause)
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
