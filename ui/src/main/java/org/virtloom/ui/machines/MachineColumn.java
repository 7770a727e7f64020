package org.virtloom.ui.machines;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.common.Units;
import org.virtloom.ui.fleet.MachineViewModel;

/** The table's columns, and the order that each sorts by. */
public enum MachineColumn {
    NAME(Comparator.comparing(MachineViewModel::label, NaturalOrder::compare)),
    STATE(Comparator.comparing(machine -> machine.stateText().look())),
    HOST(Comparator.comparing(machine -> machine.host().name(), NaturalOrder::compare)),
    CPU(byFigure(machine -> machine.latest(Metric.CPU))),
    MEMORY(byFigure(MachineViewModel::assignedMemory)),
    DISK(byFigure(MachineColumn::diskRate)),
    NETWORK(byFigure(MachineColumn::networkRate));

    @SuppressWarnings("ImmutableEnumChecker") // These comparators hold no state.
    private final Comparator<MachineViewModel> order;

    MachineColumn(Comparator<MachineViewModel> order) {
        this.order = order;
    }

    Comparator<MachineViewModel> order() {
        return order;
    }

    boolean isFigure() {
        return compareTo(CPU) >= 0;
    }

    String text(MachineViewModel machine) {
        boolean active = machine.domain().state().isActive();
        return switch (this) {
            case NAME -> machine.label();
            case STATE -> machine.stateText().inFull();
            case HOST -> machine.host().name();
            case CPU -> active ? Units.percent(machine.latest(Metric.CPU)) : "";
            case MEMORY -> Units.bytes(machine.assignedMemory());
            case DISK -> active ? Units.bytesPerSecond(diskRate(machine)) : "";
            case NETWORK -> active ? Units.bytesPerSecond(networkRate(machine)) : "";
        };
    }

    private static double diskRate(MachineViewModel machine) {
        return machine.latest(Metric.DISK_READ_BYTES, Metric.DISK_WRITE_BYTES);
    }

    private static double networkRate(MachineViewModel machine) {
        return machine.latest(Metric.NETWORK_RECEIVED_BYTES, Metric.NETWORK_SENT_BYTES);
    }

    // No data sorts below zero, not above everything as NaN would.
    private static Comparator<MachineViewModel> byFigure(ToDoubleFunction<MachineViewModel> figure) {
        return Comparator.comparingDouble(machine -> {
            double value = figure.applyAsDouble(machine);
            return Double.isNaN(value) ? -1 : value;
        });
    }
}
