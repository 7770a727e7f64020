package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.operation.Job;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.ui.fleet.EntryText;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** A {@link Job} as the views see it. */
public final class JobViewModel {
    private final Object subject;
    private final String title;
    private final Job<?> job;
    private final Executor ui;
    private final ObjectProperty<Optional<Progress>> progress = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty text = new SimpleStringProperty("");
    private final ObservableList<Command> commands = FXCollections.observableArrayList();
    private final ObjectProperty<Optional<Outcome<?>>> outcome = new SimpleObjectProperty<>(Optional.empty());
    private final AtomicBoolean updateDue = new AtomicBoolean();
    private List<Job.Action> actions = List.of();

    JobViewModel(Object subject, String title, Job<?> job, Executor ui) {
        this.subject = subject;
        this.title = title;
        this.job = job;
        this.ui = ui;
        job.listen(this::scheduleUpdate);
        update();
    }

    /** The machine, host or other thing that it concerns. */
    public Object subject() {
        return subject;
    }

    public String title() {
        return title;
    }

    /** The commands that do the same, or empty. */
    public String virsh() {
        return job.description().virsh();
    }

    public long startedMillis() {
        return job.started().toEpochMilli();
    }

    public ObservableValue<Optional<Progress>> progress() {
        return progress;
    }

    /** The outcome in words or, until there is one, what the job does and how far it is. */
    public ObservableValue<String> text() {
        return text;
    }

    /** The job's buttons, such as Cancel. */
    public ObservableList<Command> commands() {
        return commands;
    }

    /** Empty while it runs. */
    public ObservableValue<Optional<Outcome<?>>> outcome() {
        return outcome;
    }

    public boolean isRunning() {
        return outcome.get().isEmpty();
    }

    public static Tone toneOf(Outcome.Kind kind) {
        return EntryText.tone(kind);
    }

    Job<?> job() {
        return job;
    }

    void end(Outcome<?> result) {
        actions = List.of();
        commands.clear();
        text.set(result.text().toString());
        outcome.set(Optional.of(result));
    }

    private void scheduleUpdate() {
        if (!updateDue.getAndSet(true)) {
            ui.execute(this::update);
        }
    }

    private void update() {
        updateDue.set(false);
        if (!isRunning()) {
            return;
        }
        progress.set(job.progress());
        text.set(Units.activity(job.note(), job.progress()));
        List<Job.Action> offered = job.actions();
        if (!offered.equals(actions)) {
            actions = offered;
            commands.setAll(offered.stream()
                    .map(action -> new Command(
                            action.id(),
                            action.label().toString(),
                            new SimpleStringProperty(action.obstacle().toString()),
                            action.run()))
                    .toList());
        }
    }

    public Job.Description description() {
        return job.description();
    }
}
