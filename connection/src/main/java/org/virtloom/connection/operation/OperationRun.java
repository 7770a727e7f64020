package org.virtloom.connection.operation;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * Runs an operation: the checks, the work, the undo after a failure, and an outcome that describes the resulting state.
 */
final class OperationRun<P, T> {
    private static final int MOST_STARTS = 3;

    private final Operation<P, T> operation;
    private final Job<T> job;

    private OperationRun(Operation<P, T> operation) {
        this.operation = operation;
        job = new Job<>(operation.description(), operation.host().scheduler());
    }

    static <P, T> CompletableFuture<Checked<P>> check(Operation<P, T> operation, BooleanSupplier wanted) {
        OperationRun<P, T> run = new OperationRun<>(operation);
        return CompletableFuture.supplyAsync(
                () -> run.withSteps(false, Optional.of(wanted), run::inspect), task -> Worker.spawn("check", task));
    }

    static <P, T> QueuedJob<T> queue(Operation<P, T> operation, Accepted accepted) {
        OperationRun<P, T> run = new OperationRun<>(operation);
        run.job.trace().prepare(operation);
        return new QueuedJob<>(
                run.job,
                () -> Futures.whenDone(
                        CompletableFuture.supplyAsync(
                                () -> run.withSteps(
                                        operation.needsOwnConnection(),
                                        Optional.empty(),
                                        steps -> run.attempt(steps, accepted, 1)),
                                task -> Worker.spawn("operation", task)),
                        Runnable::run,
                        run::end,
                        fault -> run.end(Outcome.of(Outcome.Kind.UNKNOWN, Failures.of(fault)))));
    }

    private void end(Outcome<T> outcome) {
        job.description().machine().ifPresent(operation.host().machines()::refresh);
        job.end(outcome);
    }

    private Checked<P> inspect(Steps steps) {
        try {
            return operation.inspect(steps);
        } catch (RuntimeException thrown) {
            if (Futures.unwrap(thrown) instanceof BlockedException blocked) {
                return Checked.blocked(blocked.finding());
            }
            throw thrown;
        }
    }

    private <R> R withSteps(boolean ownConnections, Optional<BooleanSupplier> preview, Function<Steps, R> work) {
        Steps steps = new Steps(operation, job, ownConnections, preview);
        try {
            return work.apply(steps);
        } finally {
            steps.close();
        }
    }

    private Outcome<T> attempt(Steps steps, Accepted accepted, int start) {
        try {
            Checked<P> checked = inspect(steps);
            Optional<Finding> obstacle = checked.obstacle(accepted);
            if (obstacle.isPresent()) {
                return Outcome.blocked(obstacle.get(), checked.findings());
            }
            steps.stopIfCancelled();
            return withLostAnswer(steps, operation.perform(steps, checked.plan().orElseThrow()));
        } catch (RuntimeException thrown) {
            return !job.isCancelled() && start < MOST_STARTS && steps.startAgain()
                    ? attempt(steps, accepted, start + 1)
                    : withLostAnswer(steps, takeBack(steps, Futures.unwrap(thrown)));
        }
    }

    private Outcome<T> takeBack(Steps steps, Throwable cause) {
        boolean cancelled = cause instanceof CancellationException
                || (cause instanceof LibvirtException refusal && refusal.is(ErrorCode.OPERATION_ABORTED));
        // If a step's outcome is unknown, undo nothing: that step may depend on all the steps before it.
        boolean unknown = ConnectionException.hidesOutcome(cause);
        Failure failure = cancelled ? new Failure(Text.of("common.cancelled"), "") : Failures.of(cause);
        Optional<Failure> undoFailure = unknown ? Optional.empty() : undo(steps);
        List<String> left =
                steps.undos().stream().map(Steps.Undo::what).distinct().toList();
        Outcome.Kind kind = cancelled ? Outcome.Kind.CANCELLED : Outcome.Kind.FAILED;
        if (unknown || !left.isEmpty() || !steps.kept().isEmpty()) {
            kind = unknown ? Outcome.Kind.UNKNOWN : Outcome.Kind.PARTLY_DONE;
        }
        Text text = Text.sentences(
                Text.sentences(steps.kept()),
                failure.cause(),
                left.isEmpty() ? Text.NONE : leftBehind(unknown, String.join(", ", left)));
        String detail = Stream.concat(
                        Stream.of(failure.detail()),
                        undoFailure.stream().map(second -> second.cause().toString()))
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
        return Outcome.<T>of(kind, new Failure(text, detail)).withLeftovers(left);
    }

    private static Text leftBehind(boolean unknown, String names) {
        return unknown ? Text.of("jobs.maybeLeft", names) : Text.of("jobs.leftBehind", names);
    }

    private Optional<Failure> undo(Steps steps) {
        try {
            while (!steps.undos().isEmpty()) {
                job.setActions(List.of());
                job.setProgress(Optional.empty());
                job.setNote(Text.of("jobs.undoing"));
                steps.undoLast();
            }
            return Optional.empty();
        } catch (RuntimeException failure) {
            return Optional.of(Failures.of(failure));
        }
    }

    private Outcome<T> withLostAnswer(Steps steps, Outcome<T> outcome) {
        if (!steps.wasAnswerLost()) {
            return outcome;
        }
        Text state =
                job.description().machine().map(uuid -> stateOf(steps, uuid)).orElse(Text.NONE);
        return outcome.withText(
                Text.sentences(outcome.isSuccess() ? Text.of("jobs.lost.done") : Text.NONE, outcome.text(), state));
    }

    private static Text stateOf(Steps steps, UUID machine) {
        return new Domains(steps.driver())
                .read(machine)
                .thenApply(found -> found.map(domain -> Text.of(
                                "jobs.lost.state", domain.name(), domain.state().words()))
                        .orElse(Text.NONE))
                .exceptionally(unanswered -> Text.NONE)
                .join();
    }
}
