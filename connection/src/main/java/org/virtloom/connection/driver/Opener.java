package org.virtloom.connection.driver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Opens another connection to a host, for work that must not share one. The caller closes it. */
public interface Opener {
    CompletableFuture<Driver> open();

    /** Does one piece of work on a connection of its own. */
    default <T> CompletableFuture<T> with(Function<Driver, CompletableFuture<T>> work) {
        return open().thenCompose(driver ->
                completedFuture(driver).thenCompose(work).whenComplete((result, failure) -> driver.close()));
    }
}
