package org.virtloom.connection;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.activity.ActivitySink;

/** Provides a host with its connections and its clock. */
public interface DriverSource {
    /** Cancelling the future gives up the attempt. */
    CompletableFuture<Driver> open(Endpoint endpoint);

    /** Opens more connections to the host of an open one. */
    Opener beside(CompletableFuture<Driver> first, Endpoint endpoint);

    Scheduler scheduler();

    /** Where the operations on its hosts are recorded. */
    default ActivitySink activity() {
        return ActivitySink.NONE;
    }
}
