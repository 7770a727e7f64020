package org.virtloom.connection.operation;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Text;

/**
 * Running work, with its progress, the actions that the user can take, and finally its outcome. Any thread may use it.
 */
public final class Job<T> {
    /**
     * What a job is about.
     *
     * @param virsh the commands that do the same, or empty
     * @param machine the machine that it changes
     * @param machineName its name, or empty
     * @param holdsMachine whether other actions on that machine should wait until the job ends
     */
    public record Description(
            Text title, String virsh, Optional<UUID> machine, String machineName, boolean holdsMachine) {
        public static Description of(Text title, String virsh) {
            return new Description(title, virsh, Optional.empty(), "", false);
        }

        public static Description onHost(Host host, Text title, List<List<String>> commands) {
            return of(title, VirshCommand.allOnHost(host.uri(), commands));
        }

        public static Description onMachine(Domain machine, Text title, String virsh) {
            return new Description(title, virsh, Optional.of(machine.uuid()), machine.name(), true);
        }

        /** For a job during which its machine may still be paused, shut down and so on. */
        public Description alongside() {
            return new Description(title, virsh, machine, machineName, false);
        }
    }

    /**
     * Something that the user can do with a running job, such as Cancel.
     *
     * @param obstacle why it cannot be done now; empty when it can
     */
    public record Action(String id, Text label, Text obstacle, Runnable run) {
        public static Action of(String id, Text label, Runnable run) {
            return new Action(id, label, Text.NONE, run);
        }
    }

    private final Instant started;
    private final JobTrace trace;
    private final CompletableFuture<Outcome<T>> outcome = new CompletableFuture<>();
    private final Queue<Runnable> onCancel = new ConcurrentLinkedQueue<>();
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private volatile boolean cancelled;
    private volatile Description description;
    private volatile Optional<Progress> progress = Optional.empty();
    private volatile Text note = Text.NONE;
    private volatile List<Action> actions = List.of();
    private volatile Text quitWarning = Text.NONE;
    private volatile Optional<Action> stopWaiting = Optional.empty();

    public Job(Description description, Scheduler scheduler) {
        this.description = description;
        started = scheduler.now();
        trace = new JobTrace(this, scheduler);
    }

    public JobTrace trace() {
        return trace;
    }

    public Description description() {
        return description;
    }

    public Instant started() {
        return started;
    }

    /** The job's outcome. The future never fails. */
    public CompletableFuture<Outcome<T>> outcome() {
        return outcome;
    }

    public Optional<Progress> progress() {
        return isWaitingForHost() ? Optional.empty() : progress;
    }

    /** What it is doing; may be empty. */
    public Text note() {
        return isWaitingForHost() ? Text.of("jobs.lost.waiting") : note;
    }

    public List<Action> actions() {
        return stopWaiting.map(List::of).orElse(actions);
    }

    /** What would happen to the job if Virtloom quit now; empty if the host finishes the job by itself. */
    public Text quitWarning() {
        return quitWarning;
    }

    public boolean isWaitingForHost() {
        return stopWaiting.isPresent();
    }

    /** The listener is told of each change until the job ends, on any thread. */
    public void listen(Runnable listener) {
        if (!outcome.isDone()) {
            listeners.add(listener);
        }
    }

    /** Asks the work to stop and undo its changes. It may be too late for that. */
    public void cancel() {
        cancelled = true;
        for (Runnable action = onCancel.poll(); action != null; action = onCancel.poll()) {
            action.run();
        }
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** Runs an action once the job is cancelled, at once if it is already. */
    public void onCancel(Runnable action) {
        onCancel.add(action);
        if (cancelled) {
            cancel();
        }
    }

    /** Sets the virsh commands, for jobs in which they are known only after planning. */
    public void setVirsh(String commands) {
        description = new Description(
                description.title(),
                commands,
                description.machine(),
                description.machineName(),
                description.holdsMachine());
        announce();
    }

    public void setProgress(Optional<Progress> latest) {
        progress = latest;
        announce();
    }

    public void setNote(Text latest) {
        note = latest;
        announce();
    }

    public void setActions(List<Action> offered) {
        actions = outcome.isDone() ? List.of() : List.copyOf(offered);
        announce();
    }

    public void setQuitWarning(Text warning) {
        quitWarning = warning;
        announce();
    }

    /** Only the first outcome counts. */
    public void end(Outcome<T> result) {
        // A finished job stays in a list, and must not keep the window that started it in memory.
        listeners.clear();
        onCancel.clear();
        actions = List.of();
        stopWaiting = Optional.empty();
        trace.end(result);
        outcome.complete(result);
    }

    /** {@code giveUp} is present while the job waits for a lost host. */
    void setWaiting(Optional<Runnable> giveUp) {
        stopWaiting = giveUp.map(action -> Action.of("stop-waiting", Text.of("jobs.lost.stopWaiting"), action));
        announce();
    }

    private void announce() {
        listeners.forEach(Runnable::run);
    }
}
