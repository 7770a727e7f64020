package org.virtloom.connection.host;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.activity.ActivitySink;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/**
 * One host and its connection, which reconnects automatically when it is lost. The listener is called on the host's
 * thread, and connecting and disconnecting happen there too. Reads and operations may use it from any thread.
 */
public final class Host {
    /** Called on the host's thread. */
    public interface Listener {
        void stateChanged(HostState before, HostState now);

        /** Changes from the inventory. The first batch arrives just before the state changes to connected. */
        default void learned(List<Change> batch) {}
    }

    private static final Logger LOG = LoggerFactory.getLogger(Host.class);
    private static final Opener NO_OPENER = () -> failedFuture(closed());
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    // A connection that breaks sooner than this counts as a failed attempt.
    private static final Duration STABLE_AFTER = Duration.ofSeconds(10);

    private final DriverSource drivers;
    private final Executor thread;
    private final Optional<Duration> patience;
    private final Listener listener;
    private final Backoff reconnection;
    private final MachineWatch machines;
    private volatile String name;
    private volatile HostState state = HostState.of(ConnectionState.DISCONNECTED);
    private volatile @Nullable Endpoint endpoint;
    private volatile @Nullable HostSession session;
    private volatile Opener opener = NO_OPENER;
    private long connectedNanos;

    /** {@code patience} is how long an operation waits for a lost host; without it, until the user disconnects. */
    public Host(String name, DriverSource drivers, Executor thread, Optional<Duration> patience, Listener listener) {
        this.name = name;
        this.drivers = drivers;
        this.thread = thread;
        this.patience = patience;
        this.listener = listener;
        machines = new MachineWatch(drivers.scheduler());
        reconnection = new Backoff(drivers.scheduler(), thread, FIRST_PAUSE, LONGEST_PAUSE, this::retry);
    }

    public String name() {
        return name;
    }

    public void setName(String newName) {
        name = newName;
    }

    public HostState state() {
        return state;
    }

    /** Whether it is connected, connecting or reconnecting. */
    public boolean isOpen() {
        return !state.is(ConnectionState.DISCONNECTED) && !state.is(ConnectionState.FAILED);
    }

    /** The endpoint of the last connection attempt. There must have been one. */
    public Endpoint endpoint() {
        return requireNonNull(endpoint);
    }

    public LibvirtUri uri() {
        return endpoint().uri();
    }

    public Scheduler scheduler() {
        return drivers.scheduler();
    }

    public ActivitySink activity() {
        return drivers.activity();
    }

    /** The host's reference in the activity log. Empty if no connection was ever attempted. */
    public Optional<HostRef> ref() {
        return Optional.ofNullable(endpoint).map(last -> HostRef.of(last.uri(), name));
    }

    public Optional<Duration> patience() {
        return patience;
    }

    public MachineWatch machines() {
        return machines;
    }

    public void connect(Endpoint to) {
        if (!isOpen()) {
            endpoint = to;
            open();
            enter(HostState.of(ConnectionState.CONNECTING));
        }
    }

    /** Tries a lost connection again at once, also after a refused login. */
    public void reconnect() {
        if (state.is(ConnectionState.LOST) && session == null) {
            reconnection.cancel();
            open();
        }
    }

    public void disconnect() {
        end(HostState.of(ConnectionState.DISCONNECTED));
    }

    /** Marks a host as failed without connecting, for example if its alias is not defined. */
    public void fail(Failure cause) {
        end(new HostState(ConnectionState.FAILED, Optional.of(cause), false));
    }

    /** The shared connection. The future fails while there is none. */
    public CompletableFuture<Driver> driver() {
        HostSession current = session;
        return current == null || state.is(ConnectionState.LOST)
                ? failedFuture(closed())
                : current.driver().copy();
    }

    /** For work that waits for a lost host: tries to reconnect now, unless that needs input from the user. */
    public CompletableFuture<Driver> driverAgain() {
        return CompletableFuture.supplyAsync(
                        () -> {
                            retry();
                            return session;
                        },
                        thread)
                .thenCompose(current -> current == null ? failedFuture(closed()) : current.driver());
    }

    /** Opens separate connections for work that needs them. It still works after this host is disconnected. */
    public Opener opener() {
        return opener;
    }

    public <T> CompletableFuture<T> read(HostQuery<T> query) {
        return driver().thenCompose(query::read);
    }

    /**
     * Runs a query whose result is only for display. Once the result is no longer wanted, the query's remaining calls
     * are not sent, and it ends as cancelled.
     */
    public <T> CompletableFuture<T> preview(HostQuery<T> query, BooleanSupplier wanted) {
        return driver().thenCompose(driver -> query.read(previewing(driver, wanted)));
    }

    /** The driver for {@link #preview} reads. */
    public Driver previewing(Driver driver, BooleanSupplier wanted) {
        return new PreviewReads(driver, wanted, machines);
    }

    private void retry() {
        if (state.retries() && session == null) {
            open();
        }
    }

    private void open() {
        LOG.info("Connecting to {}", uri());
        session = new HostSession(endpoint(), drivers, thread, machines, new HostSession.Listener() {
            @Override
            public void learned(List<Change> batch) {
                machines.take(batch);
                listener.learned(batch);
            }

            @Override
            public void connected() {
                connectedNanos = scheduler().nanos();
                opener = requireNonNull(session).opener();
                enter(HostState.of(ConnectionState.CONNECTED));
            }

            @Override
            public void failed(Throwable cause) {
                lose(cause);
            }
        });
    }

    private void lose(Throwable thrown) {
        Failure cause = Failures.of(thrown);
        LOG.info("{}: {} {}", uri(), cause.cause(), cause.detail());
        if (state.is(ConnectionState.CONNECTING)) {
            fail(cause);
            return;
        }
        if (state.is(ConnectionState.CONNECTED)
                && scheduler().since(connectedNanos).compareTo(STABLE_AFTER) > 0) {
            reconnection.cancel();
        }
        boolean retries = !ConnectionException.needsUser(thrown);
        if (retries) {
            reconnection.failed();
        }
        closeSession();
        enter(new HostState(ConnectionState.LOST, Optional.of(cause), retries));
    }

    private void end(HostState last) {
        reconnection.cancel();
        closeSession();
        machines.forget();
        opener = NO_OPENER;
        enter(last);
    }

    private void closeSession() {
        Optional.ofNullable(session).ifPresent(HostSession::close);
        session = null;
    }

    private void enter(HostState next) {
        HostState before = state;
        state = next;
        listener.stateChanged(before, next);
    }

    private static ConnectionException closed() {
        return new ConnectionException(Text.of("connection.closed"));
    }
}
