package org.virtloom.connection.operation;

import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;

/**
 * The context of a running operation: drivers that survive a lost connection, the list of steps to undo after a
 * failure, and the job. Its methods may block.
 */
public final class Steps {
    /** One undo action. {@code what} names the thing that would otherwise be left behind. */
    record Undo(String what, Runnable action) {}

    private final Operation<?, ?> operation;
    private final Job<?> job;
    private final boolean ownConnections;
    private final Optional<BooleanSupplier> preview;
    private final Map<Host, HostLink> links = new ConcurrentHashMap<>();
    private final Deque<Undo> undos = new ConcurrentLinkedDeque<>();
    private final List<Text> kept = new CopyOnWriteArrayList<>();
    private volatile int lossesAtStart;
    private volatile boolean changed;
    private volatile boolean answerLost;

    /** {@code preview} is present for checks that are only for display, and says whether they are still wanted. */
    Steps(Operation<?, ?> operation, Job<?> job, boolean ownConnections, Optional<BooleanSupplier> preview) {
        this.preview = preview;
        this.ownConnections = ownConnections;
        this.operation = operation;
        this.job = job;
    }

    public Job<?> job() {
        return job;
    }

    public Scheduler scheduler() {
        return operation.host().scheduler();
    }

    public Driver driver() {
        return driverOf(operation.host());
    }

    /** For an operation that concerns a second host. */
    public Driver driverOf(Host host) {
        job.trace().uses(host);
        Driver driver = new RecoveringDriver(
                links.computeIfAbsent(host, key -> new HostLink(key, ownConnections, job, () -> changed)),
                new RecoveringDriver.Guard() {
                    @Override
                    public void beforeChange() {
                        noteChange();
                    }

                    @Override
                    public void answerLost() {
                        answerLost = true;
                    }
                },
                job.trace());
        return preview.map(wanted -> host.previewing(driver, wanted)).orElse(driver);
    }

    public <R> R call(Call<R> call) {
        return driver().call(call).join();
    }

    /** Reads the machine's current state. Stops with a blocker if it no longer exists. */
    public Domain machine(Domain seen) {
        return new Domains(driver())
                .read(seen.uuid())
                .join()
                .orElseThrow(() -> new BlockedException("machine-gone", Text.of("jobs.lost.gone", seen.name())));
    }

    /** For the checks: stops with a blocker unless a condition is true. */
    public void require(boolean holds, String id, Text otherwise) {
        if (!holds) {
            throw new BlockedException(id, otherwise);
        }
    }

    /** For the checks: stops with a blocker if there is an obstacle. */
    public void requireNo(String id, Text obstacle) {
        require(obstacle.isEmpty(), id, obstacle);
    }

    /** Shows the next step in the job, and stops here if the job was cancelled. */
    public void begin(Text step) {
        stopIfCancelled();
        job.setProgress(Optional.empty());
        job.setNote(step);
    }

    public void stopIfCancelled() {
        if (job.isCancelled()) {
            throw new CancellationException();
        }
    }

    /** Gives the job a Cancel button. */
    public void offerCancel(String id) {
        job.setActions(List.of(Job.Action.of(id, Text.of("common.cancel"), job::cancel)));
        job.onCancel(() -> job.setActions(
                List.of(new Job.Action(id, Text.of("common.cancel"), Text.of("jobs.cancelling"), job::cancel))));
    }

    public void pause(Duration time) {
        scheduler().pause(time).join();
    }

    /**
     * Registers how to undo the step that was just made, if a later one fails. Steps are undone from last to first. The
     * undo stops at the first failure, since what remains may depend on the earlier steps.
     */
    public void onFailure(String what, Runnable undo) {
        undos.push(new Undo(what, undo));
    }

    /**
     * Creates something, and registers how to undo that. If the result is unknown, the job's outcome names the thing.
     */
    public <R> R make(String what, Supplier<CompletableFuture<R>> work, Consumer<R> undo) {
        try {
            R made = work.get().join();
            onFailure(what, () -> undo.accept(made));
            return made;
        } catch (RuntimeException failure) {
            if (ConnectionException.hidesOutcome(failure)) {
                onFailure(what, () -> {});
            }
            throw failure;
        }
    }

    /** Undoes the last step now. If that fails, it is not tried again. */
    public void undoLast() {
        Undo undo = undos.pop();
        try {
            undo.action().run();
        } catch (RuntimeException failure) {
            onFailure(undo.what(), () -> {
                throw failure;
            });
            throw failure;
        }
    }

    /** Runs some steps only to see that the host accepts them, and then undoes them. */
    public void tryOut(Runnable trial) {
        int before = undos.size();
        trial.run();
        while (undos.size() > before) {
            undoLast();
        }
    }

    /** Undoes an earlier step that is no longer needed, such as a scratch volume. Later steps must not depend on it. */
    public void undo(String what) {
        Undo undo = undos.stream()
                .filter(each -> each.what().equals(what))
                .findFirst()
                .orElseThrow();
        undo.action().run();
        undos.remove(undo);
    }

    /** Makes all steps so far permanent. A later failure then ends as partly done, with this sentence. */
    public void keep(Text done) {
        undos.clear();
        kept.clear();
        kept.add(done);
    }

    /** Like {@link #keep}, but adds the sentence to the earlier ones instead of replacing them. */
    public void keepAlso(Text done) {
        undos.clear();
        kept.add(done);
    }

    /** Must be called before a change that does not go through {@link #driver}. */
    public void beginChanging() {
        noteChange();
        job.trace().changesUnseen();
    }

    private void noteChange() {
        // The host may have changed while it was unreachable, so the operation starts again from its checks.
        if (!changed && wasInterrupted()) {
            throw new ConnectionException(Text.of("connection.lost"));
        }
        changed = true;
    }

    /** Whether the operation can start again: the connection was lost before any change, and has been restored. */
    boolean startAgain() {
        boolean possible = !changed
                && undos.isEmpty()
                && wasInterrupted()
                && links.values().stream()
                        .allMatch(link -> link.connection()
                                .handle((driver, failure) -> failure == null)
                                .join());
        lossesAtStart = losses();
        return possible;
    }

    boolean wasAnswerLost() {
        return answerLost;
    }

    Deque<Undo> undos() {
        return undos;
    }

    List<Text> kept() {
        return kept;
    }

    void close() {
        links.values().forEach(HostLink::close);
    }

    private boolean wasInterrupted() {
        return losses() > lossesAtStart;
    }

    private int losses() {
        return links.values().stream().mapToInt(HostLink::losses).sum();
    }
}
