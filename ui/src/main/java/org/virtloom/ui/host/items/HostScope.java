package org.virtloom.ui.host.items;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostBlanks;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;

/** What a view model about one host works with. It reads only while {@code showing}. */
public final class HostScope {
    private final HostViewModel host;
    private final JobsViewModel jobs;
    private final Prompts prompts;
    private final ObservableValue<Boolean> showing;
    private final Signal stale = new Signal();
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();

    public HostScope(HostViewModel host, JobsViewModel jobs, Prompts prompts, ObservableValue<Boolean> showing) {
        this.host = host;
        this.jobs = jobs;
        this.prompts = prompts;
        this.showing = showing;
        showing.subscribe((before, after) -> stale.fire());
        // Only while showing, so that the host does not keep a closed dialog alive.
        host.state().when(showing).subscribe((before, after) -> stale.fire());
        host.changed().changes().when(showing).subscribe((before, after) -> changed.fire());
        host.sampled().changes().when(showing).subscribe((before, after) -> sampled.fire());
    }

    public HostViewModel host() {
        return host;
    }

    /** The host that operations run on. */
    public Host connection() {
        return host.connection();
    }

    public JobsViewModel jobs() {
        return jobs;
    }

    public Prompts prompts() {
        return prompts;
    }

    public Executor ui() {
        return jobs.ui();
    }

    /** Whether the host is connected and the view is visible. */
    public boolean isLive() {
        return showing.getValue() && host.is(ConnectionState.CONNECTED);
    }

    /** Fires when what was read may no longer be true. */
    public Signal stale() {
        return stale;
    }

    /** Fires when the host or one of its machines changes. */
    public Signal changed() {
        return changed;
    }

    /** Differs whenever a machine has come or gone, or its XML may have changed. */
    public ObservableValue<Integer> machinesRevision() {
        return changed.changes()
                .map(unused -> host.machines().stream()
                        .mapToInt(machine -> Objects.hash(machine.domain().uuid(), machine.revision()))
                        .sum());
    }

    /** Why nothing can be changed on the host now; empty when it can. */
    public String obstacle() {
        if (!host.is(ConnectionState.CONNECTED)) {
            return Messages.get("resources.offline");
        }
        return host.isReadOnly() ? Messages.get("resources.readOnly") : "";
    }

    public Command reload() {
        return Command.always("reload", Messages.get("resources.reload"), stale::fire);
    }

    /** Subscribes to events once for each connection, and not before the view is first shown. */
    public void follow(HostQueries.Topic topic) {
        HostQuery<Done> subscription = HostQueries.subscription(topic, weakly(stale, ui()));
        stale.changes().subscribe(unused -> {
            if (isLive()) {
                Futures.afterwards(host.read(subscription), Runnable::run, () -> {});
            }
        });
    }

    /** Reads whenever the scope is stale. */
    public <T> Loader<HostViewModel, T> reading(HostQuery<T> query) {
        Loader<HostViewModel, T> loader = loader(unused -> query);
        stale.changes().subscribe(unused -> refresh(loader, Optional.of(host)));
        return loader;
    }

    /** Reads only through {@link #refresh}. */
    public <S, T> Loader<S, T> loader(Function<S, HostQuery<T>> query) {
        return new Loader<>(ui(), subject -> host, query);
    }

    /**
     * Reads the value for a subject, if the view is visible. The subject is cleared while the host is not connected.
     */
    public <S> void refresh(Loader<S, ?> loader, Optional<S> subject) {
        loader.refresh(subject.filter(unused -> host.is(ConnectionState.CONNECTED)), isLive());
    }

    /** Reloads {@code next} whenever {@code first} has a value, and clears it when {@code first} has none. */
    public <S> void chain(Loader<S, ?> first, Loader<S, ?> next) {
        first.changed()
                .listen(() -> refresh(
                        next, first.subject().filter(unused -> first.value().isPresent())));
    }

    /** Reloads when the host is polled, at most once per {@code pause}. After a failure, only the user can retry. */
    public void repeat(Loader<?, ?> loader, Duration pause) {
        Scheduler clock = jobs.scheduler();
        AtomicLong next = new AtomicLong(clock.nanos());
        sampled.listen(() -> {
            if (clock.nanos() - next.get() >= 0) {
                next.set(clock.nanos() + pause.toNanos());
                loader.value().ifPresent(unused -> loader.reload());
            }
        });
    }

    /** The placeholder until a loader has a value. */
    public Optional<Blank> blank(Loader<?, ?> loader, Content what) {
        return HostBlanks.of(host).or(() -> loader.blank(what, reload()));
    }

    /** Runs an operation that no form waits for. */
    public void run(Operation<?, ?> operation) {
        run(operation, Accepted.NONE);
    }

    private void run(Operation<?, ?> operation, Accepted accepted) {
        jobs.track(host, rereadingAfter(operation.run(accepted)));
    }

    /** For a form's submission. The future completes on the UI thread. */
    public <T> CompletableFuture<Outcome<T>> submit(Operation<?, T> operation, Accepted accepted) {
        return jobs.outcomeOf(start(operation, accepted));
    }

    /** The same, and runs {@code made} on success, for example to select the new row. */
    public <T> CompletableFuture<Outcome<T>> submit(Operation<?, T> operation, Accepted accepted, Runnable made) {
        return submit(operation, accepted).thenApply(outcome -> {
            if (outcome.isSuccess()) {
                made.run();
            }
            return outcome;
        });
    }

    /** For a form that does not wait for the end. */
    public <T> Job<T> start(Operation<?, T> operation, Accepted accepted) {
        return rereadingAfter(jobs.runFromForm(host, operation, accepted));
    }

    /** Not every change sends an event. */
    public <T> Job<T> rereadingAfter(Job<T> job) {
        Futures.afterwards(job.outcome(), Runnable::run, weakly(stale, ui()));
        return job;
    }

    /**
     * Checks an operation, and asks before it runs if there is a {@code consequence} or a finding to report. The answer
     * accepts the warnings that were shown, and no others.
     */
    public void confirm(Operation<?, ?> operation, String question, Text consequence, String button) {
        ask(operation.description().title(), operation.check(), checked -> {
            Text text = Text.sentences(
                    consequence,
                    Text.sentences(
                            checked.findings().stream().map(Finding::text).toList()));
            Runnable run = () -> run(operation, Accepted.shown(checked.findings()));
            if (text.isEmpty() || Finding.worst(checked.findings()) == Verdict.BLOCKER) {
                run.run();
            } else {
                prompts().confirm(new Prompts.Question(question, text.toString(), button), run);
            }
        });
    }

    /** Reads for a form that is open already, or about to be. A failure shows as a failed job. */
    public <T> void read(Text title, HostQuery<T> query, Consumer<T> onAnswer) {
        ask(title, host.read(query), onAnswer);
    }

    private <T> void ask(Text title, CompletableFuture<T> answer, Consumer<T> onAnswer) {
        Futures.whenDone(answer, ui(), onAnswer, failure -> {
            Job<Done> job = new Job<>(Job.Description.of(title, ""), jobs.scheduler());
            job.end(Outcome.of(Outcome.Kind.FAILED, Failures.of(failure)));
            jobs.track(host, job);
        });
    }

    // A connection keeps its listeners until it ends, which may be long after the view has closed.
    private static Runnable weakly(Signal signal, Executor ui) {
        WeakReference<Signal> weak = new WeakReference<>(signal);
        return () -> ui.execute(() -> Optional.ofNullable(weak.get()).ifPresent(Signal::fire));
    }
}
