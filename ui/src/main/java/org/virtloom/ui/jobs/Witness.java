package org.virtloom.ui.jobs;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import java.util.Optional;
import static java.util.concurrent.CompletableFuture.completedFuture;

/** Reads from a host whether a change was made; empty when its state does not tell. */
public interface Witness {
    Witness NONE = driver -> completedFuture(Optional.empty());

    CompletableFuture<Optional<Boolean>> look(Driver driver);
}
