package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.calls.DomainResume;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationPlan;

/**
 * Finds out where a guest is, and finishes what a lost connection left undone. It resumes or stops the source's paused
 * copy only when it is certain whether the destination has the guest.
 */
record Settlement(
        MigrationPlan plan,
        MigrationHost source,
        MigrationHost destination,
        Phases phases,
        Optional<CarriedSnapshots> snapshots) {
    // The window waits only briefly, then reports that the location is unknown and keeps asking. A script cannot ask
    // again, so it waits longer.
    private static final Duration IN_THE_WINDOW = Duration.ofSeconds(4);
    private static final Duration PAUSE = Duration.ofMillis(500);

    CompletableFuture<GuestLocation> settle() {
        GuestLocation.Handover handover = phases.handover();
        // The guest is paused until the confirm phase, so if the result is known, confirm before querying the hosts.
        boolean known = handover == GuestLocation.Handover.MADE || handover == GuestLocation.Handover.NOT_ASKED;
        return (known ? quietly(phases.confirm(handover == GuestLocation.Handover.MADE)) : completedFuture(Done.DONE))
                .thenCompose(done -> settle(source.host().scheduler().nanos()));
    }

    private CompletableFuture<GuestLocation> settle(long quietSince) {
        Scheduler scheduler = source.host().scheduler();
        Duration patience = source.host().patience().orElse(IN_THE_WINDOW);
        return look().thenCompose(seen -> conclude(seen).thenCompose(acted -> acted ? look() : completedFuture(seen)))
                .thenCompose(seen -> isStillMoving(seen).thenCompose(moving -> {
                    if (!moving
                            && (seen.isSettled() || scheduler.since(quietSince).compareTo(patience) > 0)) {
                        return completedFuture(seen);
                    }
                    return scheduler
                            .pause(PAUSE)
                            .thenCompose(waited -> settle(moving ? scheduler.nanos() : quietSince));
                }));
    }

    private CompletableFuture<GuestLocation> look() {
        UUID uuid = plan.domain().uuid();
        return source.look(uuid)
                .thenCombine(
                        destination.look(uuid),
                        (here, there) -> new GuestLocation(plan.options(), phases.handover(), here, there))
                .thenCompose(seen -> isKnownNotToHaveRun(seen)
                        .thenApply(known -> known
                                ? new GuestLocation(
                                        plan.options(),
                                        GuestLocation.Handover.REFUSED,
                                        seen.source(),
                                        seen.destination())
                                : seen));
    }

    private CompletableFuture<Boolean> isKnownNotToHaveRun(GuestLocation seen) {
        boolean inDoubt = seen.place() == GuestLocation.Place.UNKNOWN
                && seen.destination().answered()
                && !seen.destination().isActive();
        return snapshots
                .filter(carried -> inDoubt)
                .map(carried -> destination
                        .driver()
                        .thenCompose(driver -> carried.isStillAwaited(driver, plan.domain()))
                        .exceptionally(unanswered -> false))
                .orElseGet(() -> completedFuture(false));
    }

    // A peer-to-peer migration continues without Virtloom, and so does the last part of post-copy.
    private CompletableFuture<Boolean> isStillMoving(GuestLocation seen) {
        boolean postCopy = seen.destination()
                        .domain()
                        .filter(there -> there.status().reason() == StateReason.POST_COPY)
                        .isPresent()
                && seen.source()
                        .domain()
                        .filter(here -> here.status().reason() == StateReason.POST_COPY)
                        .isPresent();
        if (phases.mayStillSend() && seen.source().isActive() && !postCopy) {
            return endTransfer();
        }
        if (postCopy
                || plan.options().isManaged()
                || !seen.source().isActive()
                || (seen.isSettled() && phases.handover() != GuestLocation.Handover.UNANSWERED)) {
            return completedFuture(postCopy);
        }
        return source.driver()
                .thenCompose(driver -> new DomainJobs(driver).current(plan.domain(), Priority.USER))
                .handle((job, failure) -> failure == null
                        && seen.place() != GuestLocation.Place.SPLIT
                        && job.map(Settlement::isSending).orElse(true));
    }

    // A source keeps sending after its client is gone, and would then pause the guest for a handover that never comes.
    private CompletableFuture<Boolean> endTransfer() {
        return source.driver()
                .thenCompose(driver -> new DomainJobs(driver).current(plan.domain(), Priority.USER))
                .thenCompose(job -> job.filter(Settlement::isSending).isPresent()
                        ? quietly(source.abortOnce(plan.domain()))
                        : completedFuture(Done.DONE))
                .thenApply(done -> {
                    phases.noteTransferOver();
                    // Query once more, since the guest may have been paused after the last query.
                    return true;
                })
                .exceptionally(unanswered -> false);
    }

    /** Returns whether it sent anything to the source. */
    private CompletableFuture<Boolean> conclude(GuestLocation seen) {
        // Leave the machine alone if it was restarted, or is paused for a reason other than this migration.
        boolean ours = seen.source().isInTransit()
                && seen.source()
                        .domain()
                        .filter(here -> here.id() == plan.domain().id())
                        .isPresent();
        boolean moved = seen.place() == GuestLocation.Place.DESTINATION;
        if (!plan.options().isManaged() || (!moved && seen.place() != GuestLocation.Place.SOURCE)) {
            return completedFuture(false);
        }

        if (phases.awaitsConfirmation()) {
            return quietly(phases.confirm(moved)).thenApply(done -> true);
        }
        boolean undefines = plan.options().has(MigrationOption.UNDEFINE_SOURCE);
        if (ours && !moved) {
            return quietly(source.call(new DomainResume(Refs.to(plan.domain()))))
                    .thenApply(done -> true);
        }

        return seen.source()
                .domain()
                .filter(left -> ours || seen.isStillDefinedOnSource())
                .map(left -> quietly(source.driver()
                                .thenCompose(driver -> new Definitions(driver).removeMoved(left, !undefines)))
                        .thenApply(done -> true))
                .orElseGet(() -> completedFuture(false));
    }

    private static boolean isSending(DomainJob job) {
        return job.isRunning() && job.operation() == DomainJob.Operation.MIGRATION_OUT;
    }

    // Ignore a failure: the next query shows whether the attempt worked.
    private static CompletableFuture<Done> quietly(CompletableFuture<Done> attempt) {
        return attempt.exceptionally(failure -> Done.DONE);
    }
}
