package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.virtloom.connection.driver.Futures;

/** Waiting for conditions, with a limit generous enough for an emulated guest on a busy machine. */
public final class Waits {
    public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("virtloom.patience", 60));

    private Waits() {}

    public static ConditionFactory await() {
        return Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(40))
                .atMost(LIMIT);
    }

    /** Repeats the assertions until they hold, also while a list or an {@code Optional} lacks what they look at. */
    public static void eventually(org.awaitility.core.ThrowingRunnable assertions) {
        await().ignoreExceptionsMatching(absent ->
                        absent instanceof IndexOutOfBoundsException || absent instanceof NoSuchElementException)
                .untilAsserted(assertions);
    }

    /** For a value that is null until something appears, so that a wait goes on. */
    public static <T> T present(T value) {
        assertThat(value).as("what has yet to appear").isNotNull();
        return value;
    }

    /** What a future failed with. */
    public static Throwable failureOf(CompletableFuture<?> future) {
        Throwable failure = future.handle((value, thrown) -> thrown).join();
        assertThat(failure).as("the failure").isNotNull();
        return Futures.unwrap(failure);
    }
}
