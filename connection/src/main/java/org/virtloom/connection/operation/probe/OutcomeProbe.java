package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;

/** Finds out whether a call took effect, if its reply is lost. It only reads. */
public interface OutcomeProbe<R> {
    CompletableFuture<Effect<R>> look();

    static <R> OutcomeProbe<R> none() {
        return () -> completedFuture(new Effect.Unclear<>());
    }
}
