package org.virtloom.connection.login;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Shows a login prompt to the user. */
public interface Asker {
    /** The answer is empty when the user declines. Cancelling the future withdraws the question. */
    CompletableFuture<Optional<Answer>> ask(Challenge question);
}
