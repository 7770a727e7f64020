package org.virtloom.ui.machine.performance;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/** A choice among devices that come and go. It falls back to the first on offer. */
final class DeviceChoice {
    /** The choice of all devices. */
    static final String ALL = "";

    final ObservableList<String> choices = FXCollections.observableArrayList(ALL);
    final StringProperty chosen = new SimpleStringProperty(ALL);

    private boolean offering;

    String get() {
        return requireNonNullElse(chosen.get(), ALL);
    }

    /** Runs when the user chooses, but not when the choices change. */
    void onChoice(Runnable action) {
        chosen.subscribe((before, after) -> {
            if (!offering) {
                action.run();
            }
        });
    }

    void offerAllOr(List<String> devices) {
        offer(Stream.concat(Stream.of(ALL), devices.stream()).toList());
    }

    void offer(List<String> devices) {
        List<String> wanted = devices.isEmpty() ? List.of(ALL) : devices;
        if (!wanted.equals(choices)) {
            String kept = wanted.contains(get()) ? get() : wanted.get(0);
            offering = true;
            // Replacing a list clears the choice of the control that shows it.
            chosen.set(null);
            choices.setAll(wanted);
            chosen.set(kept);
            offering = false;
        }
    }
}
