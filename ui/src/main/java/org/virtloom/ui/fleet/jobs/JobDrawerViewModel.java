package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.util.Subscription;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;

/** The drawer at the bottom of one window, which shows the jobs that concern that window. */
public final class JobDrawerViewModel {
    private final JobsViewModel jobs;
    private final ObservableList<JobViewModel> shown = FXCollections.observableArrayList();
    private final BooleanProperty open = new SimpleBooleanProperty();
    private final StringProperty summary = new SimpleStringProperty();
    private final ObjectProperty<Optional<JobViewModel>> foremost = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<JobViewModel>> only = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty nothingToClear = new SimpleStringProperty();
    private final Subscription subscription;

    public JobDrawerViewModel(JobsViewModel jobs, Predicate<Object> concerns) {
        this.jobs = jobs;
        subscription = jobs.changed()
                .changes()
                .subscribe(unused -> refresh(concerns))
                .and(jobs.progressed().listen(this::summarize))
                // Open the drawer on a failure, so that the user sees it.
                .and(jobs.lastFailed().subscribe((before, job) -> open.set(open.get() || shown.contains(job))));
    }

    public ObservableList<JobViewModel> jobs() {
        return shown;
    }

    public BooleanProperty open() {
        return open;
    }

    public ObservableValue<String> summary() {
        return summary;
    }

    /** The job that the summary is about. */
    public ObservableValue<Optional<JobViewModel>> foremost() {
        return foremost;
    }

    /** The running job, while there is just one: the closed drawer has room for its progress and buttons. */
    public ObservableValue<Optional<JobViewModel>> onlyRunning() {
        return only;
    }

    public Command toggle() {
        return Command.always("toggle-jobs", Messages.get("jobs.title"), () -> open.set(!open.get()));
    }

    public Command clear() {
        return new Command("clear-jobs", Messages.get("jobs.clear"), nothingToClear, () -> jobs.clearFinished(shown));
    }

    public void dispose() {
        subscription.unsubscribe();
    }

    private void refresh(Predicate<Object> concerns) {
        List<JobViewModel> mine =
                jobs.all().stream().filter(job -> concerns.test(job.subject())).toList();
        if (!mine.equals(shown)) {
            shown.setAll(mine);
        }
        summarize();
    }

    private void summarize() {
        List<JobViewModel> running =
                shown.stream().filter(job -> job.isRunning()).toList();
        foremost.set(running.stream().findFirst().or(() -> shown.stream().findFirst()));
        only.set(foremost.get().filter(job -> running.size() == 1));
        summary.set(
                running.size() > 1
                        ? Messages.get("jobs.running", running.size())
                        : foremost.get()
                                .map(job -> Messages.get(
                                        "jobs.summary", job.title(), job.text().getValue()))
                                .orElse(Messages.get("jobs.none")));
        nothingToClear.set(running.size() == shown.size() ? Messages.get("jobs.noneFinished") : "");
    }
}
