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

/** An operation's way to one host. When the connection is lost, it waits for the host and takes a new one. */
final class HostLink {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    // A request that has not begun must not come true hours later, when a laptop wakes up.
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

    /** Waits while the host is away, and fails permanently once the wait was given up. */
    synchronized CompletableFuture<Driver> connection() {
        return connection;
    }

    int losses() {
        return losses;
    }

    boolean isGivenUp() {
        return connection().isCompletedExceptionally();
    }

    /** Says that a call has failed which was sent after so many losses, and gives the next connection. */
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

    /** Ends all waiting. Calls then fail as if the host had not come back. */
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
            // Trying a refused login again would only get an account locked.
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

    // The shared connection keeps its listeners until it ends, so it gets only the list, which closing empties.
    private void relayEvents(Driver driver) {
        List<Consumer<Event>> current = listeners;
        driver.addEventListener(event -> current.forEach(listener -> listener.accept(event)));
    }
}
