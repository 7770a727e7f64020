package org.virtloom.connection.login;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Puts a login's question to the user. */
public interface Asker {
    /** The answer is empty when the user declines. Cancelling the future withdraws the question. */
    CompletableFuture<Optional<Answer>> ask(Challenge question);
}
