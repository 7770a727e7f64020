package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.model.text.Csv;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;

/** The event log of the selected host, or of all hosts, filtered. */
public final class EventsViewModel {
    final StringProperty filter = new SimpleStringProperty("");
    final BooleanProperty troubleOnly = new SimpleBooleanProperty();
    final ObservableList<ActivityLog.Entry> entries = FXCollections.observableArrayList();

    private final ActivityLog log;
    private final ObservableValue<Optional<HostViewModel>> scope;
    private final CsvExport export;
    private long seen;

    public EventsViewModel(
            FleetViewModel fleet,
            ObservableValue<Optional<HostViewModel>> scope,
            CsvExport export,
            ObservableValue<Boolean> showing,
            JobsViewModel jobs) {
        this.scope = scope;
        this.export = export;
        log = fleet.activity();
        Stream.of(filter, troubleOnly, scope).forEach(value -> value.subscribe((before, after) -> refresh()));
        new Heartbeat(showing, jobs, () -> {
                    if (seen != log.count()) {
                        refresh();
                    }
                })
                .follow(fleet);
    }

    public Command export() {
        return export.command(
                "export-events",
                Messages.get("fleet.events.export"),
                "events",
                () -> Csv.of(
                        List.of(
                                Messages.get("performance.csv.time"),
                                Messages.get("machines.column.HOST"),
                                Messages.get("performance.csv.machine"),
                                Messages.get("machines.column.UUID"),
                                Messages.get("fleet.events.event")),
                        entries.stream()
                                .map(entry -> List.of(
                                        Csv.time(entry.epochMillis()),
                                        Csv.text(entry.host()),
                                        Csv.text(entry.machine()),
                                        Csv.text(
                                                entry.uuid().map(UUID::toString).orElse("")),
                                        Csv.text(entry.text())))));
    }

    private void refresh() {
        seen = log.count();
        List<String> words =
                List.of(filter.get().strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
        Optional<String> host = scope.getValue().map(HostViewModel::name);
        entries.setAll(log.entries().stream()
                .filter(entry -> host.orElse(entry.host()).equals(entry.host())
                        && (!troubleOnly.get() || entry.kind().isTrouble()))
                .filter(entry -> filter.get().isBlank()
                        || words.stream()
                                .allMatch((entry.host() + " " + entry.machine() + " " + entry.text())
                                        .toLowerCase(Locale.ROOT)::contains))
                .toList());
    }
}
