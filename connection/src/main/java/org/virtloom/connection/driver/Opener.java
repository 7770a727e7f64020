package org.virtloom.connection.driver;

import java.util.concurrent.CompletableFuture;

/** Opens another connection to a host, for work that must not share one. Whoever opens it closes it. */
public interface Opener {
    CompletableFuture<Driver> open();
}
