package org.virtloom.connection.operation;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.virtloom.connection.host.Host;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;

/**
 * Something that a user does to a host. It needs no window: the window and the command line both call {@link #check} and
 * {@link #run}. An implementation is a value that holds the request, and writes {@link #inspect} and {@link #perform} as
 * straight-line code, which runs on a thread of its own.
 *
 * @param <P> the plan, which the checks hand to the work
 * @param <T> what the work makes
 */
public interface Operation<P, T> {
    Host host();

    Job.Description description();

    /** Reads the host and judges the request. It changes nothing. */
    Checked<P> inspect(Steps steps);

    /** Carries out a plan that has just passed its checks. Whatever it throws becomes the outcome, after the undoing. */
    Outcome<T> perform(Steps steps, P plan);

    /** Whether running it would tie up the shared connection for long. */
    default boolean needsOwnConnection() {
        return false;
    }

    /** Whether it makes a backup, whose failure is an alert. */
    default boolean isBackup() {
        return false;
    }

    /** For one that only follows what another program began: the events of that. */
    default Optional<ExpectedEvents> follows() {
        return Optional.empty();
    }

    /** Fails only when the host cannot be read. */
    default CompletableFuture<Checked<P>> check() {
        return check(() -> true);
    }

    /** The same, and it stops reading once its answer is no longer wanted. */
    default CompletableFuture<Checked<P>> check(BooleanSupplier wanted) {
        return OperationRun.check(this, wanted);
    }

    /** Checks again, and continues unless there is a blocker or a warning that is not accepted. */
    default Job<T> run(Accepted accepted) {
        return queue(accepted).start();
    }

    /** The same, for a job that is shown before its turn has come. */
    default QueuedJob<T> queue(Accepted accepted) {
        return OperationRun.queue(this, accepted);
    }
}
