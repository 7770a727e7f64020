package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.fix.FixOperations;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Fix;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/**
 * Applies fixes one after another, as jobs, and stops at the first that does not succeed.
 *
 * @param host the host that will run the machine
 * @param started is called for each job
 */
public record FixRun(JobsViewModel jobs, MachineViewModel machine, HostViewModel host, Consumer<JobViewModel> started) {
    /**
     * Each must be a {@link Fix.Change}. The future completes on the UI thread with the last outcome, and never fails.
     */
    public CompletableFuture<Outcome<?>> make(List<Fix> fixes) {
        return inTurn(fixes, this::make);
    }

    private CompletableFuture<Outcome<?>> make(Fix fix) {
        Fix.Change change = (Fix.Change) fix.kind();
        HostViewModel place = FixOperations.concernsHost(change) ? host : machine.host();
        Object subject = place.equals(machine.host()) ? machine : place;
        return place.connection()
                .read(new FixOperations(place.connection(), machine.domain()).of(change, fix))
                .thenApply(FixRun::starts)
                .exceptionally(failure -> List.of(() -> failed(fix, failure)))
                .thenComposeAsync(starts -> inTurn(starts, start -> follow(subject, start.get())), jobs.ui());
    }

    private static List<Supplier<Job<?>>> starts(List<Operation<?, ?>> operations) {
        return operations.stream()
                .<Supplier<Job<?>>>map(operation -> () -> operation.run(Accepted.NONE))
                .toList();
    }

    private Job<Done> failed(Fix fix, Throwable cause) {
        Job<Done> job = new Job<>(Job.Description.of(fix.label(), ""), jobs.scheduler());
        job.end(Outcome.of(Outcome.Kind.FAILED, Failures.of(cause)));
        return job;
    }

    private CompletableFuture<Outcome<?>> follow(Object subject, Job<?> job) {
        started.accept(jobs.track(subject, job));
        return jobs.outcomeOf(job).thenApply(outcome -> outcome);
    }

    private static <T> CompletableFuture<Outcome<?>> inTurn(
            List<T> items, Function<T, CompletableFuture<Outcome<?>>> work) {
        CompletableFuture<Outcome<?>> last = CompletableFuture.completedFuture(Outcome.succeeded(Text.NONE));
        for (T item : items) {
            last = last.thenCompose(
                    before -> before.isSuccess() ? work.apply(item) : CompletableFuture.completedFuture(before));
        }
        return last;
    }
}
