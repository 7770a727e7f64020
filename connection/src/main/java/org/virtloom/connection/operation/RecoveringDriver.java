package org.virtloom.connection.operation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.api.storage.TemporaryPools;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.operation.probe.Effect;
import org.virtloom.connection.operation.probe.OutcomeProbe;
import org.virtloom.connection.operation.probe.OutcomeProbes;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/**
 * The driver of an operation. When the connection is lost it waits for the host, and then repeats a read, or a change
 * that was never sent. A change that was sent is never sent again. Its probe checks the host's state instead, and the
 * call then succeeds, fails, or ends with an unknown outcome.
 */
final class RecoveringDriver implements ForwardingDriver {
    /** Callbacks that inform the operation about its changes. */
    interface Guard {
        /** May throw, to keep the change from being sent. */
        void beforeChange();

        void answerLost();
    }

    // If the same call breaks the connection every time, more waiting will not help.
    private static final int MOST_ATTEMPTS = 4;
    // The daemon may have received the call but not started it, so a host that shows no effect is checked again.
    private static final Duration SETTLING = Duration.ofSeconds(3);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

    private final HostLink link;
    private final Guard guard;
    private final JobTrace trace;

    RecoveringDriver(HostLink link, Guard guard, JobTrace trace) {
        this.trace = trace;
        this.link = link;
        this.guard = guard;
    }

    @Override
    public Driver real() {
        return link.latest();
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return OutcomeProbes.ALL.changes(call)
                ? OutcomeProbes.ALL
                        .prepare(this, call)
                        .thenCompose(probe -> trace.watch(call, () -> change(call, priority, probe)))
                : send(call, driver -> driver.call(call, priority), 1);
    }

    /** A stream that breaks is not resumed. */
    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        return send(call, driver -> driver.openStream(call, sink), 1)
                .exceptionallyCompose(failure -> failedFuture(
                        ConnectionException.hidesOutcome(failure)
                                ? new ConnectionException(Text.of("connection.lost"))
                                : failure));
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {
        link.addEventListener(listener);
    }

    @Override
    public int reconnections() {
        return link.losses();
    }

    /** Does nothing, because the operation closes the connection. */
    @Override
    public void close() {}

    private <R> CompletableFuture<R> change(Call<R> call, Priority priority, OutcomeProbe<R> probe) {
        return send(call, driver -> driver.call(call, priority), 1).exceptionallyCompose(failure -> {
            if (!ConnectionException.hidesOutcome(failure)) {
                return failedFuture(failure);
            }
            String cause = ((ConnectionException) Futures.unwrap(failure)).detail();
            return link.connection()
                    .thenCompose(back -> settle(probe, link.scheduler().nanos()))
                    .handle((effect, unanswered) -> unanswered == null ? effect : new Effect.Unclear<R>())
                    .thenCompose(effect -> conclude(call, priority, effect, cause));
        });
    }

    private <R> CompletableFuture<R> conclude(Call<R> call, Priority priority, Effect<R> effect, String detail) {
        boolean temporary = TemporaryPools.isTemporary(call);
        if (effect instanceof Effect.Made<R> made) {
            if (!temporary) {
                guard.answerLost();
            }
            return completedFuture(made.reply());
        }
        if (temporary) {
            // The host never got the call, and repeating it is harmless because its name was generated for this one
            // use.
            return link.connection()
                    .thenCompose(driver -> driver.call(call, priority))
                    .exceptionallyCompose(failure -> failedFuture(
                            Futures.unwrap(failure) instanceof ConnectionException lost
                                    ? new ConnectionException(lost.text(), lost.detail())
                                    : failure));
        }
        guard.answerLost();
        if (effect instanceof Effect.NotMade) {
            return failedFuture(new ConnectionException(Text.of("jobs.lost.notDone"), detail));
        }
        return failedFuture(new ConnectionException(
                        link.isGivenUp() ? Text.of("jobs.lost.unasked") : Text.of("jobs.lost.unclear"), detail)
                .withUnknownOutcome());
    }

    private <R> CompletableFuture<Effect<R>> settle(OutcomeProbe<R> probe, long quietSince) {
        Scheduler scheduler = link.scheduler();
        return probe.look().thenCompose(effect -> {
            boolean underWay = effect instanceof Effect.UnderWay;
            if (effect instanceof Effect.Made
                    || (!underWay && scheduler.since(quietSince).compareTo(SETTLING) >= 0)) {
                return completedFuture(effect);
            }
            return scheduler
                    .pause(BETWEEN_LOOKS)
                    .thenCompose(over -> settle(probe, underWay ? scheduler.nanos() : quietSince));
        });
    }

    private <T> CompletableFuture<T> send(Call<?> call, Function<Driver, CompletableFuture<T>> sending, int attempt) {
        boolean changes = OutcomeProbes.ALL.changes(call);
        int losses = link.losses();
        return link.connection().thenCompose(driver -> {
            if (changes && !TemporaryPools.isTemporary(call)) {
                guard.beforeChange();
            }
            return sending.apply(driver).exceptionallyCompose(failure -> {
                if (!(Futures.unwrap(failure) instanceof ConnectionException lost)) {
                    return failedFuture(failure);
                }
                CompletableFuture<Driver> next = link.replace(losses);
                if (changes && ConnectionException.hidesOutcome(lost)) {
                    return failedFuture(lost);
                }
                return attempt == MOST_ATTEMPTS
                        ? failedFuture(new ConnectionException(lost.text(), lost.detail()))
                        : next.thenCompose(back -> send(call, sending, attempt + 1));
            });
        });
    }
}
