package org.virtloom.ui.host.items;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.fleet.jobs.LegacyDescription;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;

/** What a view model about one host works with. It reads only while {@code showing}. */
public final class HostScope {
    private final HostViewModel host;
    private final MachineJobs jobs;
    private final Supplier<Prompts> prompts;
    private final ObservableValue<Boolean> showing;
    private final Signal stale = new Signal();
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();

    public HostScope(
            HostViewModel host, MachineJobs jobs, Supplier<Prompts> prompts, ObservableValue<Boolean> showing) {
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

    public Prompts prompts() {
        return prompts.get();
    }

    public Executor ui() {
        return jobs.ui();
    }

    /** Whether the host is connected and the view is in sight. */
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

    /** Fires after each of the host's polls. */
    Signal sampled() {
        return sampled;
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
    public void follow(BiFunction<Driver, Runnable, CompletableFuture<?>> subscribe) {
        AtomicReference<Driver> followed = new AtomicReference<>();
        Runnable onEvent = weakly(stale, ui());
        stale.changes().subscribe(unused -> {
            if (isLive()) {
                // One that failed is tried again, since its daemon may have been started meanwhile.
                Futures.whenDone(
                        host.withDriver(driver -> driver.equals(followed.getAndSet(driver))
                                ? completedFuture(Done.DONE)
                                : subscribe.apply(driver, onEvent).thenApply(done -> Done.DONE)),
                        Runnable::run,
                        done -> {},
                        refused -> followed.set(null));
            }
        });
    }

    // A connection keeps its listeners until it ends, which may be long after the view has closed.
    private static Runnable weakly(Signal signal, Executor ui) {
        WeakReference<Signal> weak = new WeakReference<>(signal);
        return () -> ui.execute(() -> Optional.ofNullable(weak.get()).ifPresent(Signal::fire));
    }

    /** Makes a change as a job. The future completes on the UI thread. */
    public <T> CompletableFuture<T> start(HostJob job, Function<Driver, CompletableFuture<T>> work) {
        return track(job, host.withDriver(work), new JobControl());
    }

    /** For work that would tie up the connection for long. */
    public <T> CompletableFuture<T> startApart(HostJob job, Function<Driver, CompletableFuture<T>> work) {
        return track(job, host.opener().with(work), new JobControl());
    }

    /** For a change that no form waits for. */
    public <T> void run(HostJob job, Function<Driver, CompletableFuture<T>> work) {
        Futures.afterwards(start(job, work), Runnable::run, () -> {});
    }

    /** Shows work that is under way as a job. The future completes on the UI thread. */
    public <T> CompletableFuture<T> track(HostJob job, CompletableFuture<T> work, JobControl control) {
        String virsh = host.uri()
                .map(uri -> job.commands().stream()
                        .map(command -> VirshCommand.onHost(uri, command))
                        .collect(Collectors.joining(" && ")))
                .orElse("");
        jobs.all()
                .track(
                        new LegacyDescription(host, Messages.get("jobs.onHost", job.title(), host.name()), virsh),
                        work.thenApply(result -> job.success()),
                        control);
        return work.whenCompleteAsync((result, failure) -> stale.fire(), ui());
    }

    /** Reads for a form that is open already, or about to be. A failure shows as a failed job. */
    public <T> void ask(String title, Function<Driver, CompletableFuture<T>> read, Consumer<T> onAnswer) {
        Futures.whenDone(
                host.withDriver(read),
                ui(),
                onAnswer,
                failure -> jobs.all()
                        .track(
                                new LegacyDescription(host, Messages.get("jobs.onHost", title, host.name()), ""),
                                failedFuture(failure)));
    }
}
