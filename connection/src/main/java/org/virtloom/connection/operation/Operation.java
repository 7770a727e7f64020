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
 * Something that a user does to a host. It needs no window: the window and the command line both call {@link #check}
 * and {@link #run}. An implementation is a value that holds the request. It implements {@link #inspect} and
 * {@link #perform} as blocking, sequential code, which runs on its own thread.
 *
 * @param <P> the plan, which the checks pass to the work
 * @param <T> the result of the work
 */
public interface Operation<P, T> {
    Host host();

    Job.Description description();

    /** Reads the host and checks the request. It changes nothing. */
    Checked<P> inspect(Steps steps);

    /** Carries out a plan that has just passed its checks. If it throws, its steps are undone and the job fails. */
    Outcome<T> perform(Steps steps, P plan);

    /** Whether running it would block the shared connection for a long time. */
    default boolean needsOwnConnection() {
        return false;
    }

    /** Whether it makes a backup, whose failure is an alert. */
    default boolean isBackup() {
        return false;
    }

    /** If the operation only monitors work that another program started, the events that this work causes. */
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

    /** The same, but the job is created without being started, so that it can be shown while it waits. */
    default QueuedJob<T> queue(Accepted accepted) {
        return OperationRun.queue(this, accepted);
    }
}
