package org.virtloom.connection.api.domain;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainGetControlInfo;
import org.virtloom.connection.calls.DomainGetJobStats;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;

/** Reads and aborts a domain's job: a save, a dump, a backup or a migration. A domain has at most one. */
public record DomainJobs(Driver driver) {
    private static final long STUCK_AFTER_MILLIS = 1000;

    /**
     * {@link DomainJob#NONE} also for a domain that has stopped or gone. Empty while QEMU is stuck on something else,
     * because the query would then block one of the connection's five call slots.
     */
    public CompletableFuture<Optional<DomainJob>> current(Domain domain, Priority priority) {
        CompletableFuture<Boolean> stuck = driver.call(new DomainGetControlInfo(Refs.to(domain)), priority)
                .thenApply(info -> info.state() != JobFlags.CONTROL_OK && info.millis() > STUCK_AFTER_MILLIS);
        return Futures.orElse(stuck, refusal -> true, false)
                .thenCompose(isStuck -> isStuck
                        ? CompletableFuture.completedFuture(Optional.empty())
                        : Futures.orElse(
                                        stats(domain, 0, priority),
                                        refusal -> refusal.is(ErrorCode.OPERATION_INVALID, ErrorCode.NO_DOMAIN),
                                        DomainJob.NONE)
                                .thenApply(Optional::of));
    }

    /**
     * The statistics of the last completed job, which are kept for other programs. Every backup leaves statistics, but
     * other jobs only when they succeed, so these may belong to an earlier job.
     */
    public CompletableFuture<DomainJob> completed(Domain domain) {
        return Futures.orElse(
                stats(domain, JobFlags.STATS_COMPLETED | JobFlags.STATS_KEEP_COMPLETED, Priority.BACKGROUND),
                refusal -> true,
                DomainJob.NONE);
    }

    /** Completes once the job has been asked to end, whichever job it is. */
    public CompletableFuture<Done> abort(Domain domain) {
        return driver.call(new DomainAbortJob(Refs.to(domain)));
    }

    private CompletableFuture<DomainJob> stats(Domain domain, int flags, Priority priority) {
        return driver.call(new DomainGetJobStats(Refs.to(domain), flags), priority)
                .thenApply(reply -> DomainJob.of(reply.type(), reply.stats()));
    }
}
