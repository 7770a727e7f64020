package org.virtloom.connection;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.rpc.Handshake;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.transport.Endpoint;

/** Opens the right driver for a URI. */
public final class Connector {
    private final Simulator simulator = new Simulator();

    /** Cancelling the future gives up the attempt. */
    public CompletableFuture<Driver> open(Endpoint endpoint) {
        return Simulator.serves(endpoint.uri())
                ? simulator.open(endpoint.uri(), endpoint.readOnly())
                : Handshake.open(endpoint);
    }
}
