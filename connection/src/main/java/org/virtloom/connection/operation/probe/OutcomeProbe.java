package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;

/** Finds out what became of one call, should its answer be lost. It only reads. */
public interface OutcomeProbe<R> {
    CompletableFuture<Effect<R>> look();

    static <R> OutcomeProbe<R> none() {
        return () -> completedFuture(new Effect.Unclear<>());
    }
}
