package org.virtloom.ui.fleet.jobs;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CancellationException;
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
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Signal;

/** The jobs of this run, newest first. */
public final class JobsViewModel {
    private static final Logger LOG = LoggerFactory.getLogger(JobsViewModel.class);
    private static final int MOST_KEPT = 200;

    private final Executor ui;
    private final ObservableList<JobViewModel> jobs = FXCollections.observableArrayList();
    private final ObjectProperty<@Nullable JobViewModel> lastFailed = new SimpleObjectProperty<>();
    private final Signal changed = new Signal();
    private final Signal progressed = new Signal();

    public JobsViewModel(Executor ui) {
        this.ui = ui;
    }

    /** Follows work that has been started. It ends in what to tell the user, or in a {@link CancellationException}. */
    public void track(JobViewModel.Description description, CompletableFuture<String> work) {
        track(description, work, new JobControl());
    }

    public void track(JobViewModel.Description description, CompletableFuture<String> work, JobControl control) {
        JobViewModel job = new JobViewModel(description, control);
        control.progress().subscribe((before, after) -> progressed.fire());
        control.note().subscribe((before, after) -> progressed.fire());
        LOG.info("Started: {}", description.title());
        jobs.add(0, job);
        jobs.removeAll(jobs.stream()
                .filter(old -> !old.is(JobViewModel.State.RUNNING))
                .skip(MOST_KEPT)
                .toList());
        changed.fire();
        Futures.whenDone(
                work,
                ui,
                result -> {
                    job.succeed(result);
                    changed.fire();
                },
                failure -> {
                    if (failure instanceof CancellationException
                            || (failure instanceof LibvirtException refused
                                    && refused.is(ErrorCode.OPERATION_ABORTED))) {
                        job.cancel(requireNonNullElse(
                                failure instanceof CancellationException ? failure.getMessage() : null,
                                Messages.get("common.cancelled")));
                        changed.fire();
                        return;
                    }
                    Failure problem = Failures.of(failure);
                    LOG.info("Failed: {}: {} {}", description.title(), problem.cause(), problem.detail());
                    job.fail(problem);
                    lastFailed.set(job);
                    changed.fire();
                });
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

    Signal progressed() {
        return progressed;
    }

    public boolean isBusy(Object subject) {
        return holding(subject).isPresent();
    }

    /** The oldest job that keeps a subject busy. */
    Optional<JobViewModel> holding(Object subject) {
        return jobs.stream()
                .filter(job -> job.is(JobViewModel.State.RUNNING)
                        && job.control().holdsMachine()
                        && job.description().subject().equals(subject))
                .reduce((newer, older) -> older);
    }

    void clearFinished(Collection<JobViewModel> among) {
        jobs.removeAll(among.stream()
                .filter(job -> !job.is(JobViewModel.State.RUNNING))
                .toList());
        changed.fire();
    }
}
