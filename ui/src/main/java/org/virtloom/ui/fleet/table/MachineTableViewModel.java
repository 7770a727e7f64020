package org.virtloom.ui.fleet.table;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineSearch;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.settings.SettingsStore;

/** The machines of the selected host, or of all hosts, that the search finds, in the chosen order and groups. */
public final class MachineTableViewModel {
    private static final Duration AIMING = Duration.ofMillis(1500);
    private static final Duration BETWEEN_SORTS = Duration.ofMillis(500);

    private final FleetViewModel fleet;
    private final ObservableValue<Optional<HostViewModel>> scope;
    private final Selection selection;
    private final Executor ui;
    private final LayoutViewModel layout;
    private final SearchViewModel search;
    private final RowOrder order = new RowOrder();
    private final Set<String> folded = new HashSet<>();
    private final ObjectProperty<List<Object>> rows = new SimpleObjectProperty<>(List.of());
    private final StringProperty state = new SimpleStringProperty("");
    private List<MachineViewModel> found = List.of();
    private Collection<MachineViewModel> visibleRows = List.of();
    private Optional<MachineViewModel> lastSelected = Optional.empty();
    private OptionalLong pointerMovedNanos = OptionalLong.empty();
    private boolean refreshDue;

    public MachineTableViewModel(
            FleetViewModel fleet,
            ObservableValue<Optional<HostViewModel>> scope,
            Selection selection,
            SettingsStore settings,
            Executor ui) {
        this.fleet = fleet;
        this.scope = scope;
        this.selection = selection;
        this.ui = ui;
        layout = new LayoutViewModel(settings);
        search = new SearchViewModel(settings);
        fleet.changed().listen(this::followHosts);
        selection.changed().listen(() -> lastSelected = selection.all().isEmpty() ? lastSelected : selection.get());
        fleet.sampled().listen(() -> {
            readVisibleAddresses();
            if (layout.sort().isLive() && pointerMovedNanos.isEmpty()) {
                refreshAfter(BETWEEN_SORTS);
            }
        });
        layout.changed().listen(() -> refresh(false));
        search.text().subscribe((before, after) -> refresh(false));
        scope.subscribe(unused -> refresh(false));
    }

    /** Machines, and the {@link Group}s that head them. */
    ObservableValue<List<Object>> rows() {
        return rows;
    }

    /** The machines that match the search, each once, including those in collapsed groups. */
    public List<MachineViewModel> machines() {
        return found;
    }

    /** How many machines the search finds; empty without a search. */
    ObservableValue<String> state() {
        return state;
    }

    public Selection selection() {
        return selection;
    }

    public LayoutViewModel layout() {
        return layout;
    }

    public SearchViewModel search() {
        return search;
    }

    /** Whether a machine is selected, or was until it left the table. */
    public boolean isWatching(MachineViewModel machine) {
        return lastSelected.equals(Optional.of(machine)) && (selection.get().isPresent() || !machine.isPresent());
    }

    /** Selects a machine, even if the search or a folded group hides it. */
    public void reveal(MachineViewModel machine) {
        layout.grouping().of(machine).forEach(folded::remove);
        refresh(false);
        if (!found.contains(machine)) {
            search.text().set("");
        }
        selection.set(machine);
    }

    /** Selects those of these machines that the table shows. */
    public void select(List<MachineViewModel> machines) {
        Set<Object> shown = new HashSet<>(rows.get());
        selection.setAll(machines.stream().filter(shown::contains).toList());
    }

    public Command closeDetails() {
        return Command.always("close-details", Messages.get("fleet.closeDetails"), () -> selection.set(null));
    }

    public Command export(CsvExport export) {
        return export.command(
                "export-table",
                Messages.get("fleet.exportTable"),
                "machines",
                () -> TableCsv.of(found, layout.columns()));
    }

    void toggle(Group group) {
        if (!folded.remove(group.name())) {
            folded.add(group.name());
        }
        refresh(false);
    }

    void pointerMoved() {
        pointerMovedNanos = OptionalLong.of(System.nanoTime());
    }

    void pointerLeft() {
        pointerMovedNanos = OptionalLong.empty();
        refreshAfter(BETWEEN_SORTS);
    }

    void setVisibleRows(Collection<MachineViewModel> visible) {
        visibleRows = visible;
        readVisibleAddresses();
        for (HostViewModel host : fleet.hosts()) {
            host.setVisibleRows(
                    this,
                    visible.stream()
                            .filter(machine -> machine.host().equals(host))
                            .map(machine -> machine.domain().uuid())
                            .collect(Collectors.toSet()));
        }
    }

    private void readVisibleAddresses() {
        if (layout.columns().contains(MachineColumn.ADDRESS)) {
            visibleRows.stream()
                    .collect(Collectors.groupingBy(MachineViewModel::host))
                    .forEach((host, machines) -> host.addresses().want(machines));
        }
    }

    // So that a click hits the intended row, rows do not move while the mouse moves, and are not reordered under the
    // pointer.
    private void followHosts() {
        if (!found.isEmpty()
                && pointerMovedNanos.stream().anyMatch(nanos -> System.nanoTime() - nanos < AIMING.toNanos())) {
            refreshAfter(BETWEEN_SORTS);
        } else {
            refresh(pointerMovedNanos.isPresent());
        }
    }

    private void refreshAfter(Duration pause) {
        if (!refreshDue) {
            refreshDue = true;
            CompletableFuture.delayedExecutor(pause.toMillis(), TimeUnit.MILLISECONDS, ui)
                    .execute(() -> {
                        refreshDue = false;
                        followHosts();
                    });
        }
    }

    private void refresh(boolean inPlace) {
        List<HostViewModel> hosts = scope.getValue().map(List::of).orElse(fleet.hosts());
        layout.setOneHost(hosts.stream().filter(HostViewModel::isOpen).count() <= 1);
        if (hosts.stream().anyMatch(host -> host.lastBackups().hasAny())) {
            layout.noteBackups();
        }
        List<MachineViewModel> all = order.byName(hosts);
        Query query = search.query(all);
        List<MachineViewModel> matching = query.terms().isEmpty()
                ? all
                : all.stream()
                        .filter(machine -> query.matches(field -> MachineSearch.values(machine, field)))
                        .toList();
        List<MachineViewModel> sorted = RowOrder.sorted(matching, layout.sort(), layout.descends());
        found = inPlace ? RowOrder.inPlace(sorted, found) : sorted;
        show(RowOrder.grouped(found, layout.grouping(), folded));

        if (query.needsAddresses() || layout.sort() == MachineColumn.ADDRESS) {
            hosts.forEach(host -> host.addresses().want(host.machines()));
        }
        boolean incomplete = query.needsAddresses()
                && hosts.stream().anyMatch(host -> host.addresses().isReading());
        state.set(
                query.terms().isEmpty()
                        ? ""
                        : Messages.get(
                                incomplete ? "fleet.search.foundSoFar" : "fleet.search.found",
                                found.size(),
                                all.size()));
        if (order.hasTags()) {
            layout.noteTags();
        }
    }

    // Deselects machines that are no longer shown, so that no action applies to a hidden machine.
    private void show(List<Object> wanted) {
        if (!wanted.equals(rows.get())) {
            rows.set(wanted);
            List<MachineViewModel> selected = selection.all();
            Collection<Object> shown = selected.size() > 1 ? new HashSet<>(wanted) : wanted;
            selection.setAll(selected.stream().filter(shown::contains).toList());
        }
    }
}
