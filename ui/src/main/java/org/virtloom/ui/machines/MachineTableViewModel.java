package org.virtloom.ui.machines;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;

/** The machines of the selected host, or of all hosts, in the chosen order. */
public final class MachineTableViewModel {
    private final FleetViewModel fleet;
    private final ObservableValue<Optional<HostViewModel>> scope;
    private final Selection selection;
    private final ObjectProperty<List<MachineViewModel>> rows = new SimpleObjectProperty<>(List.of());
    private MachineColumn sortColumn = MachineColumn.NAME;
    private boolean descending;
    private Optional<MachineViewModel> lastSelected = Optional.empty();
    private boolean pointerInside;

    public MachineTableViewModel(
            FleetViewModel fleet, ObservableValue<Optional<HostViewModel>> scope, Selection selection) {
        this.fleet = fleet;
        this.scope = scope;
        this.selection = selection;
        fleet.changed().listen(this::refresh);
        selection.changed().listen(() -> lastSelected = selection.all().isEmpty() ? lastSelected : selection.get());
        fleet.sampled().listen(() -> {
            if (sortColumn.isFigure() && !pointerInside) {
                refresh();
            }
        });
        scope.subscribe(unused -> refresh());
    }

    public ObservableValue<List<MachineViewModel>> rows() {
        return rows;
    }

    public Selection selection() {
        return selection;
    }

    /** Whether a machine is selected, or was until it left the table. */
    public boolean isWatching(MachineViewModel machine) {
        return lastSelected.equals(Optional.of(machine)) && (selection.get().isPresent() || !machine.isPresent());
    }

    public void sortBy(MachineColumn column, boolean descend) {
        sortColumn = column;
        descending = descend;
        refresh();
    }

    /** Rows are not sorted again by live figures under the pointer, or a click would hit another machine. */
    public void setPointerInside(boolean inside) {
        pointerInside = inside;
    }

    public void setVisibleRows(Collection<MachineViewModel> visible) {
        for (HostViewModel host : fleet.hosts()) {
            host.setVisibleRows(
                    this,
                    visible.stream()
                            .filter(machine -> machine.host().equals(host))
                            .map(machine -> machine.domain().uuid())
                            .collect(Collectors.toSet()));
        }
    }

    private void refresh() {
        Comparator<MachineViewModel> order = descending ? sortColumn.order().reversed() : sortColumn.order();
        List<MachineViewModel> sorted = scope.getValue().map(List::of).orElse(fleet.hosts()).stream()
                .flatMap(host -> host.machines().stream())
                .sorted(order.thenComparing(MachineColumn.NAME.order()))
                .toList();
        if (!sorted.equals(rows.get())) {
            rows.set(sorted);
            selection.setAll(selection.all().stream()
                    .filter(Set.copyOf(sorted)::contains)
                    .toList());
        }
    }
}
