package org.virtloom.ui.fleet.jobs;

import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;

/** LEGACY */
public final class JobControl {
    private final ObjectProperty<Optional<Progress>> progress = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty note = new SimpleStringProperty("");
    private final ObservableList<Command> commands = FXCollections.observableArrayList();
    private final StringProperty quitWarning = new SimpleStringProperty("");

    private boolean holdsMachine = true;

    /** For a job that leaves its machine free to be paused, shut down and so on. */
    public static JobControl alongside() {
        JobControl control = new JobControl();
        control.holdsMachine = false;
        return control;
    }

    boolean holdsMachine() {
        return holdsMachine;
    }

    public ObjectProperty<Optional<Progress>> progress() {
        return progress;
    }

    /** Stands in place of the progress in words, unless it is empty. */
    public StringProperty note() {
        return note;
    }

    /** Such as Cancel. */
    public ObservableList<Command> commands() {
        return commands;
    }

    /** What would become of the job if the program ended now; empty when the host finishes it alone. */
    public StringProperty quitWarning() {
        return quitWarning;
    }

    public String text() {
        return note.get().isEmpty()
                ? progress.get().map(Units::progress).orElseGet(() -> Messages.get("jobs.working"))
                : note.get();
    }
}
