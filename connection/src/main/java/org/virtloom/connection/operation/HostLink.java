package org.virtloom.connection.operation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Event;
import org.virtloom.model.text.Text;

/** An operation's connection to one host. If it is lost, this class waits for the host and gets a new one. */
final class HostLink {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    // An operation that has changed nothing yet must not suddenly run hours later, when a laptop wakes up.
    private static final Duration BEFORE_ANY_CHANGE = Duration.ofMinutes(1);

    private final Host host;
    private final BooleanSupplier hasBegun;
    private final Optional<Opener> own;
    private final Job<?> job;
    private final Backoff backoff;
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private volatile Driver latest;
    private CompletableFuture<Driver> connection;
    private long lostNanos;
    private volatile int losses;
    private volatile boolean closed;

    /** Blocks until it has a connection. When the host has none, it fails at once unless the operation has begun. */
    HostLink(Host host, boolean ownConnection, Job<?> job, BooleanSupplier hasBegun) {
        this.hasBegun = hasBegun;
        this.host = host;
        this.job = job;
        own = Optional.of(host.opener()).filter(opener -> ownConnection);
        latest = own.map(Opener::open)
                .orElseGet(() -> shared(host.scheduler().nanos()))
                .join();
        connection = completedFuture(latest);
        backoff = new Backoff(host.scheduler(), Runnable::run, FIRST_PAUSE, LONGEST_PAUSE, this::attempt);
    }

    Scheduler scheduler() {
        return host.scheduler();
    }

    /** The connection that was last open. */
    Driver latest() {
        return latest;
    }

    /** The future waits while the host is unreachable, and fails permanently once the wait was given up. */
    synchronized CompletableFuture<Driver> connection() {
        return connection;
    }

    int losses() {
        return losses;
    }

    boolean isGivenUp() {
        return connection().isCompletedExceptionally();
    }

    /** Reports a failed call and returns the next connection. {@code lossesThen} is the loss count when it was sent. */
    CompletableFuture<Driver> replace(int lossesThen) {
        synchronized (this) {
            if (lossesThen != losses || closed) {
                return connection;
            }
            losses++;
            lostNanos = scheduler().nanos();
            connection = new CompletableFuture<>();
        }
        CompletableFuture<Driver> next = connection();
        own.ifPresent(opener -> latest.close());
        job.setWaiting(Optional.of(this::giveUp));
        Futures.afterwards(next, Runnable::run, () -> job.setWaiting(Optional.empty()));
        backoff.cancel();
        backoff.failed();
        return next;
    }

    void addEventListener(Consumer<Event> listener) {
        if (listeners.isEmpty()) {
            relayEvents(latest);
        }
        listeners.add(listener);
    }

    /** Stops waiting for the host. Calls then fail as if the host had not come back. */
    void giveUp() {
        connection().completeExceptionally(new ConnectionException(Text.of("jobs.lost.away", host.name())));
    }

    void close() {
        closed = true;
        listeners.clear();
        giveUp();
        own.ifPresent(opener -> latest.close());
    }

    private CompletableFuture<Driver> shared(long sinceNanos) {
        boolean last = !hasBegun.getAsBoolean()
                || !host.isOpen()
                || scheduler().since(sinceNanos).compareTo(host.patience().orElse(BEFORE_ANY_CHANGE)) >= 0;
        CompletableFuture<Driver> driver = host.driver().exceptionallyCompose(lost -> host.driverAgain());
        return last
                ? driver
                : driver.exceptionallyCompose(
                        lost -> scheduler().pause(LONGEST_PAUSE).thenCompose(over -> shared(sinceNanos)));
    }

    private void attempt() {
        if (connection().isDone()) {
            return;
        }
        if (!host.isOpen()) {
            giveUp();
            return;
        }
        boolean last = isOverdue();
        Futures.whenDone(own.map(Opener::open).orElseGet(host::driverAgain), Runnable::run, this::take, cause -> {
            // Retrying a refused login could lock the account.
            if (last || (own.isPresent() && ConnectionException.needsUser(cause))) {
                giveUp();
            } else {
                backoff.failed();
            }
        });
    }

    private void take(Driver driver) {
        // A call fails a moment before the host knows that its connection has ended.
        if (driver.closed().isDone()) {
            backoff.failed();
            return;
        }
        if (!driver.equals(latest) && !listeners.isEmpty()) {
            relayEvents(driver);
        }
        latest = driver;
        if (!connection().complete(driver)) {
            own.ifPresent(opener -> driver.close());
        }
    }

    private boolean isOverdue() {
        Duration away = scheduler().since(lostNanos);
        return (hasBegun.getAsBoolean() ? host.patience() : host.patience().or(() -> Optional.of(BEFORE_ANY_CHANGE)))
                .filter(limit -> away.compareTo(limit) >= 0)
                .isPresent();
    }

    // The shared connection never removes a listener. So it refers only to this list, which is emptied on closing.
    private void relayEvents(Driver driver) {
        List<Consumer<Event>> current = listeners;
        driver.addEventListener(event -> current.forEach(listener -> listener.accept(event)));
    }
}
