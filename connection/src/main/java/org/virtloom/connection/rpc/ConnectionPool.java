package org.virtloom.connection.rpc;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.Pace;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/**
 * Keeps slow calls from blocking the others. A call that waits for a hung guest cannot be withdrawn, and occupies one
 * of its connection's five slots. So slow calls queue here until there is room, and if the slots stay occupied, the
 * pool opens another connection to the same host.
 */
final class ConnectionPool implements Driver {
    /** The pool's clock, and an executor that runs a task after a short delay. */
    record Time(LongSupplier nanos, Executor soon) {
        static final Time REAL = new Time(
                System::nanoTime, CompletableFuture.delayedExecutor(250, TimeUnit.MILLISECONDS, Runnable::run));
    }

    private record Request<T>(
            Call<?> call,
            Function<Connections.Member, CompletableFuture<T>> send,
            CompletableFuture<T> result,
            long sinceNanos) {}

    private static final Logger LOG = LoggerFactory.getLogger(ConnectionPool.class);

    // As long as libvirt lets a call wait for a busy domain.
    private static final long PATIENCE_NANOS = Duration.ofSeconds(30).toNanos();

    private final Driver first;
    private final Time time;
    private final Connections connections = new Connections();
    private final Queue<Request<?>> waiting = new ArrayDeque<>();
    private final GuestLimits guests = new GuestLimits();
    private Optional<Opener> opener;
    private long nextOpeningNanos;
    private boolean opening;
    private boolean lookingAgain;
    private boolean ended;

    /** Without an opener, all calls stay on the first connection. */
    ConnectionPool(Driver first, Optional<Opener> opener, Time time) {
        this.first = first;
        this.opener = opener;
        this.time = time;
        nextOpeningNanos = time.nanos.getAsLong();
        connections.add(first, nextOpeningNanos);
        Futures.afterwards(first.closed(), Runnable::run, this::close);
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return submit(call, member -> member.driver.call(call, priority));
    }

    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        return submit(
                call,
                member -> member.driver.openStream(call, sink).thenApply(stream -> {
                    countStreams(member, 1);
                    Futures.afterwards(stream.ended(), Runnable::run, () -> countStreams(member, -1));
                    return stream;
                }));
    }

    @Override
    public void setHungGuests(Set<UUID> hung) {
        synchronized (this) {
            guests.setHung(hung);
        }
        dispatch();
    }

    @Override
    public synchronized Set<UUID> hungGuests() {
        return guests.hung();
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {
        first.addEventListener(listener);
    }

    @Override
    public Object host() {
        return first.host();
    }

    @Override
    public CompletableFuture<Done> closed() {
        return first.closed();
    }

    @Override
    public void close() {
        List<Driver> drivers;
        synchronized (this) {
            ended = true;
            drivers = connections.drivers();
        }
        drivers.forEach(Driver::close);
        dispatch();
    }

    private <T> CompletableFuture<T> submit(Call<?> call, Function<Connections.Member, CompletableFuture<T>> send) {
        Request<T> request = new Request<>(call, send, new CompletableFuture<>(), time.nanos.getAsLong());
        synchronized (this) {
            waiting.add(request);
        }
        dispatch();
        return request.result;
    }

    // Nothing is sent or completed under the lock, because other code runs when a future completes.
    private void dispatch() {
        List<Runnable> actions = new ArrayList<>();
        synchronized (this) {
            long now = time.nanos.getAsLong();
            Set<Pace> full = EnumSet.noneOf(Pace.class);
            waiting.removeIf(request -> {
                Optional<Runnable> action = decide(request, full, now);
                action.ifPresent(actions::add);
                return action.isPresent();
            });
            if (!opening && canOpen(now) && needsAnother(now)) {
                opening = true;
                Opener more = opener.orElseThrow();
                actions.add(() -> Futures.whenDone(more.open(), Runnable::run, this::opened, this::notOpened));
            }
            if (!lookingAgain && !ended && (connections.isBusy() || !waiting.isEmpty())) {
                lookingAgain = true;
                actions.add(() -> time.soon.execute(this::lookAgain));
            }
        }
        actions.forEach(Runnable::run);
    }

    /** What to do with a call now; empty if it has to wait. {@code full} collects the paces that have no free slot. */
    private <T> Optional<Runnable> decide(Request<T> request, Set<Pace> full, long now) {
        Call<?> call = request.call;
        if (ended) {
            // The first connection rejects the call, with the reason why it ended.
            return Optional.of(start(request, connections.first(), now));
        }
        if (guests.wouldHang(call)) {
            return call.writes() && now - request.sinceNanos < PATIENCE_NANOS
                    ? Optional.empty()
                    : Optional.of(() -> request.result.completeExceptionally(
                            new LibvirtException(ErrorCode.OPERATION_TIMEOUT, Text.of("connection.hungGuest"))));
        }
        if (full.contains(call.pace()) || !guests.hasRoomFor(call)) {
            return Optional.empty();
        }
        Optional<Connections.Member> chosen = connections.choose(call, canOpen(now), now);
        if (chosen.isEmpty()) {
            full.add(call.pace());
        }
        return chosen.map(member -> start(request, member, now));
    }

    private <T> Runnable start(Request<T> request, Connections.Member member, long now) {
        Slots.Use use = member.slots.take(request.call.pace(), now);
        guests.sent(request.call);
        return () -> Futures.whenDone(
                request.send.apply(member),
                Runnable::run,
                reply -> {
                    release(request.call, member, use, null);
                    request.result.complete(reply);
                },
                failure -> {
                    release(request.call, member, use, failure);
                    request.result.completeExceptionally(failure);
                });
    }

    private void release(Call<?> call, Connections.Member member, Slots.Use use, @Nullable Throwable failure) {
        boolean othersWait;
        synchronized (this) {
            member.lastUsedNanos = time.nanos.getAsLong();
            member.slots.release(use, member.lastUsedNanos);
            guests.answered(call, failure == null);
            othersWait = !waiting.isEmpty();
        }
        // On a broken link, each call would fail inside the previous call's failure handler and overflow the stack.
        if (othersWait && !(failure instanceof ConnectionException)) {
            dispatch();
        }
    }

    private synchronized void countStreams(Connections.Member member, int change) {
        member.streams += change;
    }

    private boolean canOpen(long now) {
        return !ended && opener.isPresent() && !connections.isFull() && now - nextOpeningNanos >= 0;
    }

    // Where guests are known to hang, the next connection is opened before it is needed.
    private boolean needsAnother(long now) {
        return connections.allOverdue(guests.anyHung() ? 2 : 3, now)
                || waiting.stream().anyMatch(request -> request.call.pace() == Pace.URGENT);
    }

    private void opened(Driver driver) {
        Connections.Member member;
        boolean tooLate;
        synchronized (this) {
            opening = false;
            tooLate = ended;
            member = connections.add(driver, time.nanos.getAsLong());
        }
        Futures.afterwards(driver.closed(), Runnable::run, () -> forget(member));
        if (tooLate) {
            driver.close();
        }
        dispatch();
    }

    private synchronized void forget(Connections.Member member) {
        connections.remove(member);
    }

    private void notOpened(Throwable failure) {
        LOG.info("Could not open another connection: {}", failure.getMessage());
        synchronized (this) {
            opening = false;
            nextOpeningNanos = time.nanos.getAsLong() + PATIENCE_NANOS;
            // A login that needs the user is not tried again, since that could lock the account.
            opener = opener.filter(unused -> !ConnectionException.needsUser(failure));
        }
        dispatch();
    }

    private void lookAgain() {
        List<Driver> idle;
        synchronized (this) {
            lookingAgain = false;
            idle = connections.removeIdle(time.nanos.getAsLong());
        }
        idle.forEach(Driver::close);
        dispatch();
    }
}
