package org.virtloom.ui.fleet.table;

import java.util.List;
import java.util.UUID;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.StateText;
import org.virtloom.ui.kit.Units;

/** The table's columns: what each shows, and what it sorts by. */
public enum MachineColumn {
    NAME(220),
    STATE(190),
    HOST(120),
    TAGS(160),
    CPU(130),
    MEMORY(80),
    DISK(90),
    NETWORK(90),
    VCPUS(80),
    ADDRESS(160),
    AUTOSTART(90),
    BACKUP(140),
    UUID(290);

    static final List<MachineColumn> USUAL = List.of(NAME, STATE, HOST, CPU, MEMORY, DISK, NETWORK);

    private static final List<StateText.Look> LOOKS = List.of(StateText.Look.values());

    final int width;

    MachineColumn(int width) {
        this.width = width;
    }

    public String title() {
        return Messages.of("machines.column", this);
    }

    int leastWidth() {
        return switch (this) {
            case CPU, STATE -> 105;
            case BACKUP -> width;
            default -> 80;
        };
    }

    /** Whether it changes with each sample. */
    boolean isLive() {
        return this == CPU || this == MEMORY || this == DISK || this == NETWORK;
    }

    boolean isFigure() {
        return isLive() || this == VCPUS;
    }

    boolean sortsByText() {
        return !isFigure() && this != STATE && this != BACKUP;
    }

    /** NaN for no data, and for a column of text. */
    double figure(MachineViewModel machine) {
        return switch (this) {
            case STATE -> LOOKS.indexOf(machine.stateText().look());
            case CPU -> machine.latest(Metric.CPU);
            case MEMORY -> machine.assignedMemory();
            case DISK -> machine.diskRate();
            case NETWORK -> machine.networkRate();
            case VCPUS ->
                machine.outline().map(outline -> (double) outline.vcpus()).orElse(Double.NaN);
            case BACKUP ->
                machine.host()
                        .lastBackups()
                        .of(machine)
                        .map(time -> (double) time.getEpochSecond())
                        .orElse(Double.NaN);
            default -> Double.NaN;
        };
    }

    String text(MachineViewModel machine) {
        boolean active = machine.domain().state().isActive();
        return switch (this) {
            case NAME -> machine.label();
            case STATE -> machine.stateText().inFull();
            case HOST -> machine.host().name();
            case TAGS -> String.join(", ", machine.tags());
            case CPU -> active ? Units.percent(figure(machine)) : "";
            case MEMORY -> Units.bytes(figure(machine));
            case DISK, NETWORK -> active ? Units.bytesPerSecond(figure(machine)) : "";
            case VCPUS ->
                machine.outline()
                        .map(outline -> Integer.toString(outline.vcpus()))
                        .orElse("");
            case ADDRESS -> String.join(", ", machine.host().addresses().of(machine));
            case AUTOSTART -> machine.domain().autostart() ? Messages.get("machines.autostarts") : "";
            case BACKUP -> machine.host().lastBackups().text(machine);
            case UUID -> machine.domain().uuid().toString();
        };
    }
}
