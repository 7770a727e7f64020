package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainGetState;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateConfirm;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.model.text.Text;

/**
 * The five phases of a client-managed migration. They also record whether the guest is known to have been handed over.
 * Each phase runs on the connection that the migration began on.
 */
final class Phases {
    private static final byte[] NO_COOKIE = {};

    private final Driver source;
    private final Driver destination;
    private final MigrationOptions options;
    private final Consumer<MigrationStage> stages;
    private final BooleanSupplier cancelled;
    private volatile MigrationRequest request;
    private volatile byte[] cookie = NO_COOKIE;

    private volatile boolean mayStillSend;
    private volatile boolean sourceWaits;
    private volatile boolean destinationWaits;
    private volatile GuestLocation.Handover handover = GuestLocation.Handover.NOT_ASKED;

    Phases(
            Driver source,
            Driver destination,
            MigrationPlan plan,
            Consumer<MigrationStage> stages,
            BooleanSupplier cancelled) {
        this.source = source;
        this.destination = destination;
        this.stages = stages;
        this.cancelled = cancelled;
        options = plan.options();
        request = MigrationRequest.of(plan);
    }

    GuestLocation.Handover handover() {
        return handover;
    }

    /** Whether the connection to the source was lost during the transfer, so that the source may still be sending. */
    boolean mayStillSend() {
        return mayStillSend;
    }

    void noteTransferOver() {
        mayStillSend = false;
    }

    boolean awaitsConfirmation() {
        return sourceWaits;
    }

    /** The first four phases. After a failure, the destination has been told to discard what it prepared. */
    CompletableFuture<Done> handOver() {
        return begin().thenCompose(done -> prepare())
                .thenCompose(done -> perform())
                .thenCompose(done -> finish())
                .exceptionallyCompose(failure -> callOff()
                        .thenCompose(better -> failedFuture(
                                better.filter(unused -> isVague(failure)).orElse(failure))));
    }

    /** The whole migration in one call, in which the source host runs the phases itself. */
    CompletableFuture<Done> leaveToSource() {
        stopIfCancelled();
        stages.accept(MigrationStage.TRANSFERRING);
        handover = GuestLocation.Handover.UNANSWERED;
        return source.call(new MigratePerform(
                        request.domain(),
                        options.text(MigrationOption.PEER_URI),
                        request.params(),
                        NO_COOKIE,
                        request.flags()))
                .handle((reply, failure) -> answered(failure));
    }

    /** The last phase: the source stops its copy of the guest, or resumes it. */
    CompletableFuture<Done> confirm(boolean moved) {
        if (!sourceWaits) {
            return completedFuture(Done.DONE);
        }
        sourceWaits = false;
        return source.call(new MigrateConfirm(
                request.domain(), request.params(), moved ? cookie : NO_COOKIE, request.sourceFlags(), !moved));
    }

    private CompletableFuture<Done> begin() {
        stopIfCancelled();
        return source.call(new MigrateBegin(request.domain(), request.params(), request.sourceFlags()))
                .thenCompose(begun -> {
                    sourceWaits = true;
                    cookie = begun.cookie();
                    request = request.with(MigrationFlags.RUNNING_XML, begun.xml());
                    return source.call(new DomainGetState(request.domain()));
                })
                .thenApply(now -> {
                    request = request.withFlag(
                            DomainState.of(now.state()) == DomainState.PAUSED ? MigrationFlags.STAY_PAUSED : 0);
                    return Done.DONE;
                });
    }

    private CompletableFuture<Done> prepare() {
        stopIfCancelled();

        return destination
                .call(new MigratePrepare(request.params(), cookie, request.destinationFlags()))
                .thenApply(prepared -> {
                    destinationWaits = true;
                    cookie = prepared.cookie();
                    request = request.with(MigrationFlags.DATA_URI, prepared.dataUri());
                    return Done.DONE;
                });
    }

    private CompletableFuture<Done> perform() {
        stopIfCancelled();

        stages.accept(MigrationStage.TRANSFERRING);
        CompletableFuture<byte[]> sent = source.call(
                new MigratePerform(request.domain(), null, request.params(), cookie, request.sourceFlags()));
        // QEMU keeps running when its daemon dies, and would receive the whole guest for nothing, so abort.
        Futures.afterwards(destination.closed(), Runnable::run, () -> {
            if (!sent.isDone()) {
                Futures.afterwards(source.call(new DomainAbortJob(request.domain())), Runnable::run, () -> {});
            }
        });
        return sent.handle((reply, failure) -> {
            // A source that fails in this phase has cleaned up already.
            sourceWaits = failure == null;
            mayStillSend = failure != null && Futures.unwrap(failure) instanceof ConnectionException;
            if (failure != null) {
                throw new CompletionException(
                        destination.closed().isDone() ? destinationLost() : Futures.unwrap(failure));
            }
            cookie = reply;
            return Done.DONE;
        });
    }

    private CompletableFuture<Done> finish() {
        // Do not send the call on a closed connection. Then it certainly did not run, and the outcome is not unknown.
        if (destination.closed().isDone()) {
            throw destinationLost();
        }
        stages.accept(MigrationStage.SWITCHING);
        destinationWaits = false;
        handover = GuestLocation.Handover.UNANSWERED;
        CompletableFuture<MigrateFinish.Reply> finished = destination.call(finishCall(cookie, false));
        cookie = NO_COOKIE;
        return finished.thenAccept(reply -> cookie = reply.cookie()).handle((done, failure) -> answered(failure));
    }

    private Done answered(@Nullable Throwable failure) {
        if (failure == null) {
            handover = GuestLocation.Handover.MADE;
            return Done.DONE;
        }
        // A proxy reports the loss of the daemon behind it as an error of one of these kinds.
        if (Futures.unwrap(failure) instanceof LibvirtException refusal
                && !refusal.is(ErrorCode.RPC, ErrorCode.SYSTEM_ERROR, ErrorCode.INTERNAL_ERROR)) {
            handover = GuestLocation.Handover.REFUSED;
        }
        throw new CompletionException(Futures.unwrap(failure));
    }

    /** Cancels the migration on the destination. Returns the destination's own error, if its QEMU died. */
    private CompletableFuture<Optional<Throwable>> callOff() {
        if (!destinationWaits) {
            return completedFuture(Optional.empty());
        }
        destinationWaits = false;
        return destination
                .call(finishCall(NO_COOKIE, true))
                .handle((reply, failure) -> Optional.ofNullable(failure)
                        .map(Futures::unwrap)
                        .filter(cause -> cause instanceof LibvirtException refusal
                                && !refusal.is(ErrorCode.MIGRATE_FINISH_OK, ErrorCode.NO_DOMAIN)));
    }

    // The destination finds the domain by its name.
    private MigrateFinish finishCall(byte[] handed, boolean callingOff) {
        String name = request.params()
                .text(MigrationFlags.NAME)
                .orElse(request.domain().name());
        return new MigrateFinish(
                request.with(MigrationFlags.NAME, name).params(), handed, request.destinationFlags(), callingOff);
    }

    private void stopIfCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new LibvirtException(ErrorCode.OPERATION_ABORTED, Text.of("common.cancelled"));
        }
    }

    // If the destination's QEMU died, the source can only report that the stream broke.
    private static boolean isVague(Throwable failure) {
        return Futures.unwrap(failure) instanceof LibvirtException refusal && refusal.is(ErrorCode.OPERATION_FAILED);
    }

    private static ConnectionException destinationLost() {
        return new ConnectionException(Text.of("migration.destinationLost"));
    }
}
