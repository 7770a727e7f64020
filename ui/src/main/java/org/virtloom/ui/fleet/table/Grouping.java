package org.virtloom.ui.fleet.table;

import java.util.List;
import org.virtloom.ui.fleet.MachineViewModel;

/** What the table's rows can be grouped by. */
public enum Grouping {
    NONE,
    HOST,
    TAG,
    STATE;

    /** The groups of a machine. The empty name stands for those without a tag. */
    List<String> of(MachineViewModel machine) {
        return switch (this) {
            case NONE -> List.of("");
            case HOST -> List.of(machine.host().name());
            case TAG -> machine.tags().isEmpty() ? List.of("") : machine.tags();
            case STATE -> List.of(machine.stateText().state());
        };
    }
}
