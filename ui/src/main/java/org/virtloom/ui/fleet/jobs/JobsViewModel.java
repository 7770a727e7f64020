package org.virtloom.ui.fleet.jobs;

import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.ActivitySink;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Signal;

/** The jobs of this run, newest first. */
public final class JobsViewModel {
    private static final Logger LOG = LoggerFactory.getLogger(JobsViewModel.class);
    private static final int MOST_KEPT = 200;

    private final Executor ui;
    private final Scheduler scheduler;
    private final ActivitySink activity;
    private final ObservableList<JobViewModel> jobs = FXCollections.observableArrayList();
    private final ObjectProperty<@Nullable JobViewModel> lastFailed = new SimpleObjectProperty<>();
    private final Signal changed = new Signal();
    private final Signal progressed = new Signal();

    public JobsViewModel(Executor ui, Scheduler scheduler, ActivitySink activity) {
        this.activity = activity;
        this.ui = ui;
        this.scheduler = scheduler;
    }

    public Executor ui() {
        return ui;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public Instant now() {
        return scheduler.now();
    }

    /** Runs an operation that no form waits for. */
    public void start(Object subject, Operation<?, ?> operation) {
        track(subject, operation.run(Accepted.NONE));
    }

    /** Runs an operation that has no warnings to accept. The future completes on the UI thread, and never fails. */
    public <T> CompletableFuture<Outcome<T>> run(Object subject, Operation<?, T> operation) {
        Job<T> job = operation.run(Accepted.NONE);
        track(subject, job);
        return outcomeOf(job);
    }

    /**
     * For a form that shows failed checks itself. A job that its checks block is removed from the list, since it did
     * nothing.
     */
    public <T> Job<T> runFromForm(Object subject, Operation<?, T> operation, Accepted accepted) {
        Job<T> job = operation.run(accepted);
        track(subject, job, true);
        return job;
    }

    /** Shows a job. {@code subject} is the view model of the machine or host that it concerns, or any other key. */
    public JobViewModel track(Object subject, Job<?> job) {
        return track(subject, job, false);
    }

    /** For a job whose title names its hosts by itself. */
    public JobViewModel track(Object subject, Job<?> job, String title) {
        return add(new JobViewModel(subject, title, job, ui), false);
    }

    /** Completes on the UI thread, after the job's view model has its outcome. */
    public <T> CompletableFuture<Outcome<T>> outcomeOf(Job<T> job) {
        return job.outcome()
                .thenApplyAsync(
                        outcome -> {
                            viewOf(job).ifPresent(shown -> end(shown, outcome));
                            return outcome;
                        },
                        ui);
    }

    /**
     * Completes when the job ends or first reports progress. A form that waits for this keeps its input if the host
     * refuses, but closes early enough for the user to cancel a long job.
     */
    public CompletableFuture<?> untilUnderWay(Job<?> job) {
        CompletableFuture<Done> underWay = new CompletableFuture<>();
        Runnable look = () -> job.progress().ifPresent(progress -> ui.execute(() -> underWay.complete(Done.DONE)));
        job.listen(look);
        look.run();
        return CompletableFuture.anyOf(outcomeOf(job), underWay);
    }

    public ObservableList<JobViewModel> all() {
        return jobs;
    }

    public ObservableValue<@Nullable JobViewModel> lastFailed() {
        return lastFailed;
    }

    /** Fires when a job starts, ends or is cleared. */
    public Signal changed() {
        return changed;
    }

    /** The view model of a job that is in the list. */
    public Optional<JobViewModel> viewOf(Job<?> job) {
        return jobs.stream().filter(shown -> shown.job().equals(job)).findFirst();
    }

    public boolean isBusy(Object subject) {
        return holding(subject).isPresent();
    }

    private JobViewModel track(Object subject, Job<?> job, boolean formShowsChecks) {
        Object place = subject instanceof MachineViewModel machine ? machine.host() : subject;
        Text title = job.description().title();
        return add(
                new JobViewModel(
                        subject,
                        place instanceof HostViewModel host
                                ? Messages.get("jobs.onHost", title, host.name())
                                : title.toString(),
                        job,
                        ui),
                formShowsChecks);
    }

    Signal progressed() {
        return progressed;
    }

    /** The oldest job that keeps a subject busy. */
    Optional<JobViewModel> holding(Object subject) {
        return jobs.stream()
                .filter(job -> job.isRunning()
                        && job.job().description().holdsMachine()
                        && job.subject().equals(subject))
                .reduce((newer, older) -> older);
    }

    void clearFinished(Collection<JobViewModel> among) {
        jobs.removeAll(among.stream().filter(job -> !job.isRunning()).toList());
        changed.fire();
    }

    private JobViewModel add(JobViewModel job, boolean formShowsChecks) {
        job.text().subscribe((before, after) -> progressed.fire());
        job.outcome().subscribe((before, after) -> {
            if (formShowsChecks
                    && after.filter(outcome -> outcome.is(Outcome.Kind.BLOCKED)).isPresent()) {
                jobs.remove(job);
            }
        });
        LOG.info("Started: {}", job.title());
        record(job);
        jobs.add(0, job);
        jobs.removeAll(
                jobs.stream().filter(old -> !old.isRunning()).skip(MOST_KEPT).toList());
        changed.fire();
        Futures.whenDone(job.job().outcome(), ui, outcome -> end(job, outcome), never -> {});
        return job;
    }

    private void record(JobViewModel job) {
        Object place = job.subject() instanceof MachineViewModel machine ? machine.host() : job.subject();
        job.job()
                .trace()
                .recordIn(
                        activity,
                        place instanceof HostViewModel host ? Optional.of(host.ref()) : Optional.empty(),
                        job.subject() instanceof MachineViewModel machine
                                ? Optional.of(new MachineRef(machine.domain().uuid(), machine.name()))
                                : Optional.empty());
    }

    private void end(JobViewModel job, Outcome<?> outcome) {
        if (!job.isRunning()) {
            return;
        }
        job.end(outcome);
        if (outcome.isTrouble()) {
            LOG.info("{}: {}: {} {}", outcome.kind(), job.title(), outcome.text(), outcome.detail());
            if (jobs.contains(job)) {
                lastFailed.set(job);
            }
        }
        changed.fire();
    }
}
