package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Frame;

/**
 * Decides what is sent next. A daemon works on five calls of a client at a time and reads nothing else meanwhile,
 * not even a ping. So slow calls never fill those five, nor do calls that wait for one hung guest; and background calls never queue up far ahead of a click.
 */
final class Outbox {
    /** Lanes are served in this order, each with its own limit of unanswered calls. */
    enum Lane {
        CONTROL(Integer.MAX_VALUE),
        USER(Integer.MAX_VALUE),
        SLOW(3),
        BACKGROUND(256),
        STREAM(Integer.MAX_VALUE);

        private final int limit;

        Lane(int limit) {
            this.limit = limit;
        }

        static Lane of(Call<?> call, Priority priority) {
            if (call.slow()) {
                return SLOW;
            }
            return priority == Priority.USER ? USER : BACKGROUND;
        }
    }

    /** A frame, and the future that says when it has left. */
    record Parcel(Frame frame, Optional<UUID> guest, CompletableFuture<Done> written) {}

    private record Sent(Lane lane, Optional<UUID> guest, long nanos) {}

    private static final int MOST_FOR_A_GUEST = 2;
    private static final int MOST_SLOTS_HELD = 4;
    private static final long OVERDUE_NANOS = Duration.ofSeconds(2).toNanos();

    private final Map<Integer, Sent> sent = new LinkedHashMap<>();
    private final Map<UUID, Integer> waitingOnGuest = new HashMap<>();

    private final Map<Lane, Deque<Parcel>> waiting = new EnumMap<>(Lane.class);
    private final Map<Lane, Integer> unanswered = new EnumMap<>(Lane.class);
    private final CompletableFuture<Done> allAnswered = new CompletableFuture<>();
    private @Nullable ConnectionException closedBy;

    CompletableFuture<Done> add(Lane lane, Frame frame) {
        return add(lane, frame, Optional.empty());
    }

    private CompletableFuture<Done> add(Lane lane, Frame frame, Optional<UUID> guest) {
        Parcel parcel = new Parcel(frame, guest, new CompletableFuture<>());
        synchronized (this) {
            if (closedBy != null) {
                return failedFuture(closedBy);
            }
            waiting.computeIfAbsent(lane, unused -> new ArrayDeque<>()).add(parcel);
            notifyAll();
        }
        return parcel.written();
    }

    /** For frames whose fate shows elsewhere: in a reply, or in the end of the connection. */
    void post(Lane lane, Frame frame) {
        post(lane, frame, Optional.empty());
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void post(Lane lane, Frame frame, Optional<UUID> guest) {
        add(lane, frame, guest);
    }

    void answered(int serial) {
        if (release(serial)) {
            allAnswered.complete(Done.DONE);
        }
    }

    /** Completes when the calls that left before the closing have their answers. */
    synchronized CompletableFuture<Done> answeredAfterClosing() {
        return sent.isEmpty() ? completedFuture(Done.DONE) : allAnswered;
    }

    /** Whether that was the last call of a closed outbox. */
    private synchronized boolean release(int serial) {
        Sent call = sent.remove(serial);
        if (call != null) {
            unanswered.merge(call.lane, -1, Integer::sum);
            call.guest.ifPresent(
                    guest -> waitingOnGuest.computeIfPresent(guest, (unused, count) -> count > 1 ? count - 1 : null));
            notifyAll();
        }
        return closedBy != null && sent.isEmpty();
    }

    /** Whether a call has left, so that the daemon may have acted on it. */
    synchronized boolean isUnanswered(int serial) {
        return sent.containsKey(serial);
    }

    /** The next frame that may go now, if any. */
    synchronized @Nullable Parcel poll() {
        for (Map.Entry<Lane, Deque<Parcel>> queue : waiting.entrySet()) {
            Lane lane = queue.getKey();
            Parcel parcel = queue.getValue().isEmpty() || !hasRoom(lane) ? null : removeFirstFree(queue.getValue());
            if (parcel != null) {
                if (parcel.frame.header().type() == Frame.TYPE_CALL) {
                    unanswered.merge(lane, 1, Integer::sum);
                    parcel.guest.ifPresent(guest -> waitingOnGuest.merge(guest, 1, Integer::sum));
                    sent.put(parcel.frame.header().serial(), new Sent(lane, parcel.guest, System.nanoTime()));
                }
                return parcel;
            }
        }
        return null;
    }

    // A quick call that is overdue holds a slot just as a slow one does.
    private boolean hasRoom(Lane lane) {
        long now = System.nanoTime();
        return unanswered.getOrDefault(lane, 0) < lane.limit
                && (lane != Lane.SLOW
                        || sent.values().stream()
                                        .filter(call -> call.lane == Lane.SLOW || now - call.nanos > OVERDUE_NANOS)
                                        .count()
                                < MOST_SLOTS_HELD);
    }

    private @Nullable Parcel removeFirstFree(Deque<Parcel> queue) {
        for (Iterator<Parcel> each = queue.iterator(); each.hasNext(); ) {
            Parcel parcel = each.next();
            if (parcel.guest.map(waitingOnGuest::get).orElse(0) < MOST_FOR_A_GUEST) {
                each.remove();
                return parcel;
            }
        }
        return null;
    }

    /** Waits for the next frame; null once closed. */
    synchronized @Nullable Parcel take() throws InterruptedException {
        Parcel next = poll();
        while (next == null && closedBy == null) {
            wait();
            next = poll();
        }
        return next;
    }

    void close(ConnectionException cause) {
        List<Parcel> unsent;
        synchronized (this) {
            closedBy = cause;
            unsent = waiting.values().stream().flatMap(Deque::stream).toList();
            waiting.clear();
            notifyAll();
        }
        unsent.forEach(parcel -> parcel.written().completeExceptionally(cause));
    }
}
