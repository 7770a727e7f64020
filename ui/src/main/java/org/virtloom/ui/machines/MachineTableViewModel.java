package org.virtloom.ui.machines;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
    private boolean pointerInside;

    public MachineTableViewModel(
            FleetViewModel fleet, ObservableValue<Optional<HostViewModel>> scope, Selection selection) {
        this.fleet = fleet;
        this.scope = scope;
        this.selection = selection;
        fleet.changed().listen(this::refresh);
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
            selection.set(selection.get().filter(sorted::contains).orElse(null));
        }
    }
}
