package org.virtloom.connection.operation.power;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/**
 * Runs operations on machines one after the other, on any hosts, as one job. Later machines are assumed to depend on
 * earlier ones, so a failure ends the sequence unless it is set to continue. It is used on the caller's thread.
 */
public final class PowerSequence {
    /**
     * One machine's turn.
     *
     * @param obstacle called when the turn comes; returns why the operation must not run, or empty text
     */
    public record Turn(String name, Operation<?, ?> operation, Supplier<Text> obstacle) {}

    private final List<Turn> turns;
    private final boolean goOnAfterFailure;
    private final Job<Done> whole;
    private final List<Job<?>> begun = new ArrayList<>();
    private final List<Job.Action> otherActions = new ArrayList<>();
    private final Executor thread;
    private final Consumer<Job<?>> onTurn;
    private boolean stopping;

    /** {@code onTurn} is told of each turn's job as it begins. */
    public PowerSequence(
            Text title, List<Turn> turns, boolean goOnAfterFailure, Executor thread, Consumer<Job<?>> onTurn) {
        this.turns = List.copyOf(turns);
        this.goOnAfterFailure = goOnAfterFailure;
        this.thread = thread;
        this.onTurn = onTurn;
        String commands = turns.stream()
                .map(turn -> turn.operation().description().virsh())
                .collect(Collectors.joining("\n"));
        whole = new Job<>(
                Job.Description.of(title, commands),
                turns.get(0).operation().host().scheduler());
        whole.setQuitWarning(Text.of("fleet.bulk.quit", title));
    }

    public Job<Done> job() {
        return whole;
    }

    /** {@code actions} are offered in addition to the stop actions. */
    public Job<Done> start(List<Job.Action> actions) {
        otherActions.addAll(actions);
        offer(Job.Action.of("order-stop", Text.of("order.stop"), this::stopAfterCurrent));
        whole.onCancel(() -> thread.execute(this::stopWaiting));
        next();
        return whole;
    }

    /** Lets the current machine finish, including a forced power-off, and begins no other. */
    public void stopAfterCurrent() {
        stopping = true;
        offer(Job.Action.of("order-stop-waiting", Text.of("jobs.lost.stopWaiting"), this::stopWaiting));
    }

    /** Also stops waiting for the current machine, so that it is not forced off. */
    public void stopWaiting() {
        stopping = true;
        begun.forEach(Job::cancel);
    }

    public boolean isStopping() {
        return stopping;
    }

    private void offer(Job.Action stop) {
        whole.setActions(Stream.concat(otherActions.stream(), Stream.of(stop)).toList());
    }

    private void next() {
        if (stopping
                || begun.size() == turns.size()
                || (!goOnAfterFailure && !failures().isEmpty())) {
            whole.end(outcome());
            return;
        }
        Turn turn = turns.get(begun.size());
        Job<?> job = begin(turn);
        begun.add(job);
        whole.setNote(Text.of("order.progress", turn.name(), begun.size(), turns.size()));
        onTurn.accept(job);
        Futures.afterwards(job.outcome(), thread, this::next);
    }

    private static Job<?> begin(Turn turn) {
        Text obstacle = turn.obstacle().get();
        if (obstacle.isEmpty()) {
            return turn.operation().run(Accepted.NONE);
        }
        Job<Done> refused = new Job<>(
                turn.operation().description(), turn.operation().host().scheduler());
        refused.end(Outcome.of(Outcome.Kind.BLOCKED, obstacle));
        return refused;
    }

    private List<Integer> failures() {
        return IntStream.range(0, begun.size())
                .filter(index -> !outcomeOf(index).isSuccess())
                .boxed()
                .toList();
    }

    private Outcome<?> outcomeOf(int index) {
        return begun.get(index).outcome().join();
    }

    private Outcome<Done> outcome() {
        List<Integer> failures = failures();
        int done = begun.size() - failures.size();
        if (done == turns.size()) {
            return Outcome.succeeded(Text.of("order.allDone", done));
        }
        Text text = Text.sentences(
                Text.of("order.someDone", done, turns.size()),
                failures.isEmpty() ? Text.NONE : Text.of("order.notDone", names(failures.stream())),
                begun.size() == turns.size()
                        ? Text.NONE
                        : Text.of(
                                "order.notReached",
                                names(IntStream.range(begun.size(), turns.size())
                                        .boxed())));
        return Outcome.of(
                kind(),
                Text.sentences(
                        text,
                        Text.sentences(failures.stream()
                                .limit(1)
                                .map(index -> outcomeOf(index).text())
                                .toList())));
    }

    private Outcome.Kind kind() {
        Set<Outcome.Kind> kinds = IntStream.range(0, begun.size())
                .mapToObj(index -> outcomeOf(index).kind())
                .collect(Collectors.toSet());
        if (kinds.contains(Outcome.Kind.UNKNOWN)) {
            return Outcome.Kind.UNKNOWN;
        }
        if (kinds.contains(Outcome.Kind.SUCCEEDED) || kinds.contains(Outcome.Kind.PARTLY_DONE)) {
            return Outcome.Kind.PARTLY_DONE;
        }
        return kinds.contains(Outcome.Kind.FAILED) || kinds.contains(Outcome.Kind.BLOCKED)
                ? Outcome.Kind.FAILED
                : Outcome.Kind.CANCELLED;
    }

    private Text names(Stream<Integer> places) {
        return Text.list(
                places.map(index -> Text.verbatim(turns.get(index).name())).toList());
    }
}
