package org.virtloom.connection.rpc;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.transport.Endpoint;

/** Puts together the driver for a daemon. */
public final class RemoteDrivers {
    private RemoteDrivers() {}

    /**
     * A host's driver, which opens more connections when slow calls fill the first. Cancelling gives up the attempt.
     */
    public static CompletableFuture<Driver> open(Endpoint endpoint, Consumer<Handshake.Step> passed) {
        // With libvirt's test driver, each connection to a host file creates a separate host.
        Optional<Opener> more = endpoint.uri().driver().equals("test")
                ? Optional.empty()
                : Optional.of(() -> quietly(endpoint).thenApply(driver -> modular(driver, endpoint)));
        return pooled(endpoint, passed, more);
    }

    /** A driver that uses only one connection, as the phases of a migration require. */
    public static CompletableFuture<Driver> openSingle(Endpoint endpoint) {
        return pooled(endpoint, step -> {}, Optional.empty());
    }

    private static CompletableFuture<Driver> pooled(
            Endpoint endpoint, Consumer<Handshake.Step> passed, Optional<Opener> more) {
        CompletableFuture<RemoteDriver> first = Handshake.open(endpoint, passed);
        CompletableFuture<Driver> pool = first.thenApply(
                driver -> new ConnectionPool(modular(driver, endpoint), more, ConnectionPool.Time.REAL));
        Futures.whenDone(pool, Runnable::run, opened -> {}, givenUp -> {
            first.cancel(false);
            Futures.whenDone(first, Runnable::run, Driver::close, neverOpened -> {});
        });
        return pool;
    }

    private static Driver modular(RemoteDriver driver, Endpoint endpoint) {
        Driver modular = new ModularDriver(driver, () -> quietly(endpoint).thenApply(Driver.class::cast));
        return endpoint.uri().driver().equals("test") ? new TestDriverGuard(modular) : modular;
    }

    // The user did not ask for this connection, so it must not show any prompts.
    private static CompletableFuture<RemoteDriver> quietly(Endpoint endpoint) {
        return Handshake.open(
                new Endpoint(
                        endpoint.uri(),
                        endpoint.readOnly(),
                        endpoint.config(),
                        endpoint.environment(),
                        endpoint.credentials().withoutQuestions()),
                step -> {});
    }
}
