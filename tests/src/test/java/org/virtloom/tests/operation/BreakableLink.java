package org.virtloom.tests.operation;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/**
 * The link to one host. At the {@link Cut} all its connections break, and no new one opens until the outage is over.
 */
final class BreakableLink implements DriverSource {
    private final String host;
    private final Opener opener;
    private final Scheduler scheduler;
    private final Supplier<Cut> cut;
    private final Set<Connection> open = ConcurrentHashMap.newKeySet();
    private volatile long backAtNanos = Long.MIN_VALUE;

    BreakableLink(String host, Opener opener, Scheduler scheduler, Supplier<Cut> cut) {
        this.host = host;
        this.opener = opener;
        this.scheduler = scheduler;
        this.cut = cut;
    }

    @Override
    public CompletableFuture<Driver> open(Endpoint endpoint) {
        return isDown() ? failedFuture(lost()) : opener.open().thenApply(Connection::new);
    }

    @Override
    public Opener beside(CompletableFuture<Driver> first, Endpoint endpoint) {
        return () -> open(endpoint);
    }

    @Override
    public Scheduler scheduler() {
        return scheduler;
    }

    boolean isDown() {
        return scheduler.nanos() < backAtNanos;
    }

    void mend() {
        backAtNanos = Long.MIN_VALUE;
    }

    void breakFor(Duration outage) {
        backAtNanos = scheduler.nanos() + outage.toNanos();
        List<Connection> all = List.copyOf(open);
        all.forEach(connection -> connection.broken = true);
        all.forEach(connection -> cut.get().noteUnanswered(connection.waiting()));
        all.forEach(Connection::end);
    }

    private static ConnectionException lost() {
        return new ConnectionException(Text.of("connection.lost"));
    }

    /** Fails its calls as a daemon's connection does: a change that was sent has an unknown outcome. */
    private final class Connection implements ForwardingDriver {
        private final Driver real;
        private final CompletableFuture<Done> closed = new CompletableFuture<>();
        private final Map<CompletableFuture<?>, Call<?>> unanswered = new ConcurrentHashMap<>();

        private volatile boolean broken;

        Connection(Driver real) {
            this.real = real;
            open.add(this);
        }

        @Override
        public Driver real() {
            return real;
        }

        @Override
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            return send(call, () -> real.call(call, priority));
        }

        @Override
        public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
            return send(call, () -> real.openStream(call, sink));
        }

        @Override
        public CompletableFuture<Done> closed() {
            return closed;
        }

        @Override
        public void close() {
            broken = true;
            open.remove(this);
            closed.complete(Done.DONE);
            end();
        }

        private <T> CompletableFuture<T> send(Call<?> call, Supplier<CompletableFuture<T>> sending) {
            CompletableFuture<T> answer = new CompletableFuture<>();
            Cut now = cut.get();
            boolean strikes;
            synchronized (this) {
                if (broken) {
                    return failedFuture(lost());
                }
                unanswered.put(answer, call);
                strikes = now.strikes(host, call);
            }
            if (strikes && now.moment == Cut.Moment.BEFORE) {
                breakFor(now.outage);
                return answer;
            }
            Consumer<Runnable> deliver = completion -> {
                if (strikes) {
                    breakFor(now.outage);
                } else if (!broken && unanswered.remove(answer) != null) {
                    completion.run();
                }
            };
            Futures.whenDone(
                    sending.get(),
                    Runnable::run,
                    reply -> deliver.accept(() -> answer.complete(reply)),
                    failure -> deliver.accept(() -> answer.completeExceptionally(failure)));
            return answer;
        }

        private synchronized List<Call<?>> waiting() {
            return List.copyOf(unanswered.values());
        }

        private void end() {
            open.remove(this);
            List<Map.Entry<CompletableFuture<?>, Call<?>>> waiting;
            synchronized (this) {
                waiting = List.copyOf(unanswered.entrySet());
            }
            closed.completeExceptionally(lost());
            real.close();
            waiting.forEach(entry -> entry.getKey()
                    .completeExceptionally(entry.getValue().writes() ? lost().withUnknownOutcome() : lost()));
        }
    }
}
