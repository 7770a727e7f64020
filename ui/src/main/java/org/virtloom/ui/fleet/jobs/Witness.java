package org.virtloom.ui.fleet.jobs;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;

/** Reads from a host whether a change was made; empty when its state does not tell. */
public interface Witness {
    Witness NONE = driver -> completedFuture(Optional.empty());

    CompletableFuture<Optional<Boolean>> look(Driver driver);
}
