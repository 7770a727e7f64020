package org.virtloom.connection;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.rpc.Handshake;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.transport.Endpoint;

/** Opens the right driver for a URI. */
public final class Connector {
    private final Simulator simulator = new Simulator();

    /** Cancelling the future gives up the attempt. */
    public CompletableFuture<Driver> open(Endpoint endpoint) {
        return open(endpoint, step -> {});
    }

    /** Tells {@code passed} of each step that has worked. */
    CompletableFuture<Driver> open(Endpoint endpoint, Consumer<Handshake.Step> passed) {
        return Simulator.serves(endpoint.uri())
                ? simulator.open(endpoint.uri(), endpoint.readOnly())
                : Handshake.open(endpoint, passed);
    }

    /** Opens more connections to the host of an open one. Opening a host file again would make a new host. */
    public Opener beside(CompletableFuture<Driver> first, Endpoint endpoint) {
        return () -> first.thenCompose(driver -> Simulator.another(driver).orElseGet(() -> open(endpoint)));
    }
}
