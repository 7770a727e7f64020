package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.AbsentDaemon;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.SecondaryDriver;

/**
 * The calls to one secondary driver over one connection. virtqemud connects to the driver's daemon at the first call,
 * without a lock, and can crash later if two calls did so at once. So calls go one at a time until the driver has
 * answered. Calls to the interface driver always go one at a time: it shares its udev handle without a lock, which can
 * crash any daemon.
 */
final class SecondaryRoute {
    private final CompletableFuture<Driver> connection;
    private final CompletableFuture<Done> reached = new CompletableFuture<>();
    private final Queue<CompletableFuture<Done>> waiting = new ArrayDeque<>();
    private final boolean alwaysAlone;
    private boolean open;
    private boolean trying;

    SecondaryRoute(SecondaryDriver driver, CompletableFuture<Driver> connection) {
        alwaysAlone = driver == SecondaryDriver.INTERFACE;
        this.connection = connection;
    }

    CompletableFuture<Driver> connection() {
        return connection;
    }

    /** Completes when the driver has answered for the first time. */
    CompletableFuture<Done> reached() {
        return reached;
    }

    <T> CompletableFuture<T> send(Function<Driver, CompletableFuture<T>> call) {
        return turn().thenCompose(mine -> connection
                .thenCompose(call)
                .exceptionallyCompose(failure -> failedFuture(translate(Futures.unwrap(failure))))
                .whenComplete((reply, failure) -> passOn(failure == null ? null : Futures.unwrap(failure))));
    }

    private synchronized CompletableFuture<Done> turn() {
        if ((open && !alwaysAlone) || !trying) {
            trying = true;
            return completedFuture(Done.DONE);
        }
        CompletableFuture<Done> turn = new CompletableFuture<>();
        waiting.add(turn);
        return turn;
    }

    // If the daemon has never answered, report that this host does not support the feature.
    private synchronized Throwable translate(Throwable failure) {
        return !open && failure instanceof LibvirtException refused && refused.isAboutAnotherDaemon()
                ? new LibvirtException(ErrorCode.NO_SUPPORT, refused.getMessage())
                : failure;
    }

    private void passOn(@Nullable Throwable failure) {
        boolean answered = failure == null || isNotFound(failure);
        boolean hopeless = failure instanceof ConnectionException || isAbsence(failure);
        List<CompletableFuture<Done>> next = new ArrayList<>();
        synchronized (this) {
            if (open && !alwaysAlone) {
                return;
            }
            open |= answered;
            while (!waiting.isEmpty() && ((open && !alwaysAlone) || hopeless || next.isEmpty())) {
                next.add(waiting.remove());
            }
            trying = !hopeless && !next.isEmpty();
        }
        if (answered) {
            reached.complete(Done.DONE);
        }
        for (CompletableFuture<Done> turn : next) {
            if (hopeless) {
                turn.completeExceptionally(failure);
            } else {
                turn.complete(Done.DONE);
            }
        }
    }

    private static boolean isAbsence(@Nullable Throwable failure) {
        return failure instanceof LibvirtException refused
                && AbsentDaemon.namedIn(refused).isPresent();
    }

    // Only the driver itself can report that an object does not exist, so such an error proves that it answered.
    private static boolean isNotFound(Throwable failure) {
        return failure instanceof LibvirtException refused
                && refused.is(
                        ErrorCode.NO_STORAGE_POOL,
                        ErrorCode.NO_STORAGE_VOL,
                        ErrorCode.NO_NETWORK,
                        ErrorCode.NO_NODE_DEVICE,
                        ErrorCode.NO_INTERFACE,
                        ErrorCode.NO_SECRET,
                        ErrorCode.NO_FILTER);
    }
}
