package org.virtloom.connection;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.rpc.Handshake;
import org.virtloom.connection.rpc.RemoteDrivers;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.ActivitySink;

/** Opens the right driver for a URI. */
public final class Connector implements DriverSource {
    private static final int PARTING_SECONDS = 3;

    private final Scheduler scheduler;
    private final Simulator simulator;
    private final ActivitySink activity;
    private final Set<Driver> unclosed = ConcurrentHashMap.newKeySet();

    public Connector() {
        this(Scheduler.SYSTEM);
    }

    /** Simulated hosts use the scheduler's time. Sockets always use real time. */
    public Connector(Scheduler scheduler) {
        this(scheduler, ActivitySink.NONE);
    }

    public Connector(Scheduler scheduler, ActivitySink activity) {
        this.activity = activity;
        this.scheduler = scheduler;
        simulator = new Simulator(scheduler);
    }

    @Override
    public Scheduler scheduler() {
        return scheduler;
    }

    @Override
    public ActivitySink activity() {
        return activity;
    }

    @Override
    public CompletableFuture<Driver> open(Endpoint endpoint) {
        return open(endpoint, step -> {});
    }

    /** Calls {@code passed} after each step that succeeds. */
    CompletableFuture<Driver> open(Endpoint endpoint, Consumer<Handshake.Step> passed) {
        return Simulator.serves(endpoint.uri())
                ? simulator.open(endpoint.uri(), endpoint.readOnly())
                : track(RemoteDrivers.open(endpoint, passed));
    }

    private CompletableFuture<Driver> track(CompletableFuture<Driver> opening) {
        Futures.whenDone(
                opening,
                Runnable::run,
                driver -> {
                    unclosed.add(driver);
                    Futures.afterwards(driver.closed(), Runnable::run, () -> unclosed.remove(driver));
                },
                neverOpened -> {});
        return opening;
    }

    /** Used when quitting: waits briefly for the connections that are being closed to shut down cleanly. */
    public CompletableFuture<Done> disconnected() {
        return CompletableFuture.allOf(unclosed.stream().map(Driver::closed).toArray(CompletableFuture<?>[]::new))
                .handle((none, failure) -> Done.DONE)
                .completeOnTimeout(Done.DONE, PARTING_SECONDS, TimeUnit.SECONDS);
    }

    // Reuse the simulated host, because opening its host file again would create a new one.
    @Override
    public Opener beside(CompletableFuture<Driver> first, Endpoint endpoint) {
        return () -> first.thenCompose(driver -> Simulator.another(driver)
                .orElseGet(() -> track(RemoteDrivers.openSingle(endpoint)).thenApply(opened -> {
                    opened.setHungGuests(driver.hungGuests());
                    return opened;
                })));
    }
}
