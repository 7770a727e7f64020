package org.virtloom.connection.driver;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.wire.Done;

/** Helper methods for {@link CompletableFuture}. */
public final class Futures {
    private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

    private Futures() {}

    /** Ends a chain of futures. An exception in a handler is reported as uncaught, and is not lost in a future. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static <T> void whenDone(
            CompletableFuture<T> future, Executor executor, Consumer<T> onSuccess, Consumer<Throwable> onFailure) {
        future.whenComplete((value, failure) -> executor.execute(() -> {
            try {
                if (failure == null) {
                    onSuccess.accept(value);
                } else {
                    onFailure.accept(unwrap(failure));
                }
            } catch (RuntimeException fault) {
                LOG.error("Unexpected failure", fault);
            }
        }));
    }

    /** Runs an action after either outcome. */
    public static <T> void afterwards(CompletableFuture<T> future, Executor executor, Runnable action) {
        whenDone(future, executor, value -> action.run(), failure -> action.run());
    }

    public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(new CompletableFuture<?>[0]))
                .thenApply(
                        unused -> futures.stream().map(CompletableFuture::join).toList());
    }

    /** Tries something else when libvirt refuses in an expected way. */
    public static <T> CompletableFuture<T> recover(
            CompletableFuture<T> future, Predicate<LibvirtException> expected, Supplier<CompletableFuture<T>> instead) {
        return future.exceptionallyCompose(
                failure -> unwrap(failure) instanceof LibvirtException refused && expected.test(refused)
                        ? instead.get()
                        : failedFuture(failure));
    }

    /** Gives a fixed result when libvirt refuses in an expected way. */
    public static <T> CompletableFuture<T> orElse(
            CompletableFuture<T> future, Predicate<LibvirtException> expected, T instead) {
        return recover(future, expected, () -> completedFuture(instead));
    }

    /**
     * Runs {@code undo} if the work fails, unless the work's outcome is unknown. The original failure is reported
     * whether or not the undo succeeds.
     */
    public static <T> CompletableFuture<T> undoing(CompletableFuture<T> work, Supplier<CompletableFuture<?>> undo) {
        return work.exceptionallyCompose(failure -> ConnectionException.hidesOutcome(failure)
                ? failedFuture(failure)
                : undo.get().handle((value, second) -> failure).thenCompose(CompletableFuture::failedFuture));
    }

    /** Cleans up after either outcome, as {@code finally} does. */
    public static <T> CompletableFuture<T> thenAlways(
            CompletableFuture<T> work, Supplier<CompletableFuture<?>> cleanUp) {
        return work.handle((value, failure) -> Done.DONE)
                .thenCompose(ended -> cleanUp.get())
                .thenCompose(cleaned -> work);
    }

    public static Throwable unwrap(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException || failure instanceof ExecutionException;
        return wrapper && failure.getCause() != null ? unwrap(failure.getCause()) : failure;
    }

    /** Works on each item, on no more than {@code atOnce} at a time. The results are in the items' order. */
    public static <T, R> CompletableFuture<List<R>> atMost(
            int atOnce, List<T> items, Function<T, CompletableFuture<R>> work) {
        List<CompletableFuture<R>> results = new ArrayList<>();
        for (T item : items) {
            results.add(
                    results.size() < atOnce
                            ? work.apply(item)
                            : results.get(results.size() - atOnce).thenComposeAsync(before -> work.apply(item)));
        }
        return all(results);
    }
}
