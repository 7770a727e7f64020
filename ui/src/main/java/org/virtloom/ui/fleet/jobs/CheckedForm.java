package org.virtloom.ui.fleet.jobs;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;

/**
 * The part of a form that runs an operation's checks. It shows the findings, checks again when the fields change,
 * blocks the form until the findings allow it, and runs the operation with the accepted warnings.
 *
 * @param <P> the operation's plan
 * @param <T> what the operation makes
 */
public final class CheckedForm<P, T> {
    /** The operation that the fields describe now. It throws while they are incomplete. */
    public interface Request<P, T> {
        Operation<P, T> operation() throws InputException;
    }

    // A check can make the host read a folder, so it waits until the typing pauses.
    private static final Duration TYPING_PAUSE = Duration.ofMillis(400);

    private final JobsViewModel jobs;
    private final Supplier<?> subject;
    private final Request<P, T> request;
    private final Checklist checklist = new Checklist();
    private final Field field = Field.of(checklist);
    private final FormFixes fixes;
    private final ObjectProperty<Optional<P>> plan = new SimpleObjectProperty<>(Optional.empty());
    private final AtomicInteger generation = new AtomicInteger();
    private boolean underWay;
    private boolean due;

    /** {@code subject} is the view model of the machine or host. Call {@link #check} once the fields are made. */
    public CheckedForm(JobsViewModel jobs, Object subject, Request<P, T> request) {
        this(jobs, () -> subject, request);
        if (subject instanceof MachineViewModel machine) {
            fixes.changing(machine, machine::host);
        }
    }

    /** For a form in which the user chooses the host. */
    public CheckedForm(JobsViewModel jobs, Supplier<?> subject, Request<P, T> request) {
        this.jobs = jobs;
        this.subject = subject;
        this.request = request;
        checklist.checkAgainWith(this::check);
        fixes = new FormFixes(jobs, checklist, this::check);
    }

    /** Add this as the form's last field. It is visible only while there is something to report. */
    public Field field() {
        return field;
    }

    public Checklist checklist() {
        return checklist;
    }

    /** If the form's subject is a machine, the fixes are already set up to change that machine. */
    public FormFixes fixes() {
        return fixes;
    }

    /** The plan from the latest check; empty while the fields are incomplete. */
    public ObservableValue<Optional<P>> plan() {
        return plan;
    }

    /** Checks again whenever one of these changes. */
    public CheckedForm<P, T> following(List<Field> inputs) {
        inputs.forEach(input ->
                input.value().subscribe((before, after) -> check(input.isTyped() ? TYPING_PAUSE : Duration.ZERO)));
        return this;
    }

    public void check() {
        check(Duration.ZERO);
    }

    public void checkAfterTyping() {
        check(TYPING_PAUSE);
    }

    /** For a form's submission: the form stays open until the outcome, and then closes only on success. */
    public CompletableFuture<Outcome<T>> submit() throws InputException {
        return jobs.outcomeOf(start(request.operation()));
    }

    /**
     * For a form that does not wait for the end. The operation checks again by itself, since the form may have stood
     * open for long; what it finds is shown here.
     */
    public Job<T> start(Operation<P, T> operation) {
        Job<T> job = jobs.runFromForm(subject.get(), operation, checklist.acceptedWarnings());
        Futures.whenDone(
                job.outcome(),
                jobs.ui(),
                outcome -> {
                    if (outcome.is(Outcome.Kind.BLOCKED)) {
                        checklist.show(outcome.findings());
                    }
                },
                never -> {});
        return job;
    }

    private void check(Duration delay) {
        int asked = generation.incrementAndGet();
        if (operation().isEmpty()) {
            plan.set(Optional.empty());
            checklist.show(List.of());
            return;
        }
        checklist.startChecking();
        jobs.scheduler().after(delay, jobs.ui(), () -> {
            due |= asked == generation.get();
            proceed();
        });
    }

    private void proceed() {
        if (underWay || !due) {
            return;
        }
        due = false;
        int asked = generation.get();
        operation().ifPresent(operation -> {
            underWay = true;
            Futures.whenDone(
                    operation.check(() -> isWanted(asked)),
                    jobs.ui(),
                    checked -> take(asked, () -> {
                        plan.set(checked.plan());
                        checklist.show(checked.findings());
                    }),
                    failure -> take(asked, () -> checklist.showFailure(failure)));
        });
    }

    private boolean isWanted(int asked) {
        return asked == generation.get() && !checklist.isClosed();
    }

    private void take(int asked, Runnable show) {
        underWay = false;
        if (isWanted(asked)) {
            show.run();
        }
        proceed();
    }

    private Optional<Operation<P, T>> operation() {
        try {
            return Optional.of(request.operation());
        } catch (InputException incomplete) {
            // The invalid field shows its own error.
            return Optional.empty();
        }
    }
}
