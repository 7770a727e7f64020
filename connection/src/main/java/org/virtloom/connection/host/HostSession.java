package org.virtloom.connection.host;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.api.backup.TestMachines;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.TemporaryPools;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.transport.Endpoint;

/** One attempt to connect, and the resulting connection. Nothing is reported after it is closed. */
final class HostSession {
    /** Called on the host's thread. */
    interface Listener {
        void learned(List<Change> batch);

        void connected();

        void failed(Throwable cause);
    }

    private final Endpoint endpoint;
    private final DriverSource drivers;
    private final Executor thread;
    private final MachineWatch machines;
    private final Listener listener;
    private final CompletableFuture<Driver> opening;
    private volatile boolean closed;

    HostSession(Endpoint endpoint, DriverSource drivers, Executor thread, MachineWatch machines, Listener listener) {
        this.endpoint = endpoint;
        this.drivers = drivers;
        this.thread = thread;
        this.machines = machines;
        this.listener = listener;
        opening = drivers.open(endpoint);
        // Not on the host's thread, so that listing continues while the window is being built.
        Futures.whenDone(opening, Runnable::run, this::opened, failure -> unlessClosed(() -> listener.failed(failure)));
    }

    CompletableFuture<Driver> driver() {
        return opening;
    }

    Opener opener() {
        return drivers.beside(opening, endpoint);
    }

    synchronized void close() {
        closed = true;
        opening.cancel(false);
        machines.detach();
        Futures.whenDone(
                opening,
                Runnable::run,
                driver -> Futures.afterwards(
                        new TemporaryPools(driver).stopBeforeClosing(), Runnable::run, driver::close),
                neverOpened -> {});
    }

    private synchronized void opened(Driver driver) {
        if (closed) {
            return;
        }
        Futures.whenDone(driver.closed(), this::unlessClosed, done -> {}, listener::failed);
        machines.attach(driver, batch -> unlessClosed(() -> deliver(driver, batch)))
                .ifPresentOrElse(
                        inventory ->
                                Futures.whenDone(inventory.start(), this::unlessClosed, listed -> {}, listener::failed),
                        () -> Futures.whenDone(
                                new Domains(driver).subscribe(),
                                this::unlessClosed,
                                subscribed -> ready(driver),
                                listener::failed));
    }

    private void deliver(Driver driver, List<Change> batch) {
        listener.learned(batch);
        if (!closed && batch.stream().anyMatch(Change.Listed.class::isInstance)) {
            ready(driver);
        }
    }

    private void ready(Driver driver) {
        if (!endpoint.readOnly()) {
            new TemporaryPools(driver).sweep(drivers.scheduler());
            new TestMachines(driver).sweep(drivers.scheduler());
        }
        listener.connected();
    }

    private void unlessClosed(Runnable task) {
        if (!closed) {
            thread.execute(() -> {
                if (!closed) {
                    task.run();
                }
            });
        }
    }
}
