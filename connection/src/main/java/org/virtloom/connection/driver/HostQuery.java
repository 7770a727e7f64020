package org.virtloom.connection.driver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A read from a host. The window passes queries to a host, and so never needs the driver. */
public interface HostQuery<T> {
    CompletableFuture<T> read(Driver driver);

    default <U> HostQuery<U> map(Function<T, U> convert) {
        return driver -> read(driver).thenApply(convert);
    }

    /** Reads both at once. */
    default <U, V> HostQuery<V> and(HostQuery<U> other, BiFunction<T, U, V> combine) {
        return driver -> read(driver).thenCombine(other.read(driver), combine);
    }

    /** Reads more, once this answer has come. {@code next} runs on the driver's thread. */
    default <U> HostQuery<U> then(Function<T, HostQuery<U>> next) {
        return driver -> read(driver).thenCompose(answer -> next.apply(answer).read(driver));
    }

    /** An answer that needs no call. */
    static <T> HostQuery<T> of(T answer) {
        return driver -> completedFuture(answer);
    }
}
