package org.virtloom.ui.fleet.bulk;

import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Tone;

/** One machine of a bulk action, and its result. */
final class BulkRow {
    /** The progress of one machine. */
    enum State {
        READY(Tone.NEUTRAL),
        SKIPPED(Tone.NEUTRAL),
        WAITING(Tone.NEUTRAL),
        WORKING(Tone.ACCENT),
        DONE(Tone.GOOD),
        FAILED(Tone.BAD);

        final Tone tone;

        State(Tone tone) {
            this.tone = tone;
        }
    }

    /** A state with its words, and a failure's original message. */
    record Status(State state, String text, String detail) {}

    final MachineViewModel machine;
    final ObjectProperty<Status> status = new SimpleObjectProperty<>(new Status(State.READY, "", ""));

    BulkRow(MachineViewModel machine) {
        this.machine = machine;
    }

    boolean is(State state) {
        return status.get().state == state;
    }

    void set(State state, String text) {
        status.set(new Status(state, text, ""));
    }
}
