package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.stats.History;

/** One attempt to connect, and the connection that may come of it. Nothing is reported after it is closed. */
final class HostSession {
    /** Told on the UI thread. */
    interface Listener {
        void changed(List<Change> batch);

        void failed(Throwable cause);
    }

    private final Endpoint endpoint;
    private final HostServices services;
    private final Listener listener;
    private final CompletableFuture<Driver> opening;
    private volatile @Nullable Inventory inventory;
    private volatile boolean closed;

    HostSession(Endpoint endpoint, HostServices services, Map<UUID, History> histories, Listener listener) {
        this.endpoint = endpoint;
        this.services = services;
        this.listener = listener;
        opening = services.connector().open(endpoint);
        // Not on the UI thread, so that listing goes on while the window is being built.
        Duration interval = services.pollInterval();
        Futures.whenDone(
                opening,
                Runnable::run,
                driver -> opened(driver, interval, histories),
                failure -> unlessClosed(() -> listener.failed(failure)));
    }

    Endpoint endpoint() {
        return endpoint;
    }

    CompletableFuture<Driver> driver() {
        return opening;
    }

    Opener opener() {
        return services.connector().beside(opening, endpoint);
    }

    Optional<Inventory> inventory() {
        return Optional.ofNullable(inventory);
    }

    synchronized void close() {
        closed = true;
        opening.cancel(false);
        Futures.whenDone(opening, Runnable::run, Driver::close, neverOpened -> {});
        inventory().ifPresent(Inventory::close);
    }

    private synchronized void opened(Driver driver, Duration interval, Map<UUID, History> histories) {
        if (closed) {
            return;
        }
        inventory = new Inventory(
                driver, Scheduler.SYSTEM, interval, histories, batch -> unlessClosed(() -> listener.changed(batch)));
        Futures.whenDone(inventory.start(), this::unlessClosed, listed -> {}, listener::failed);
        Futures.whenDone(driver.closed(), this::unlessClosed, done -> {}, listener::failed);
    }

    private void unlessClosed(Runnable task) {
        if (!closed) {
            services.ui().execute(() -> {
                if (!closed) {
                    task.run();
                }
            });
        }
    }
}
