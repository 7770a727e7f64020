package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Frame;

/** Decides which frame is sent next, so that a user's call never waits behind many background calls. */
final class Outbox {
    /** Lanes are served in this order. Only the background has a limit of unanswered calls. */
    enum Lane {
        CONTROL,
        USER,
        BACKGROUND,
        STREAM;

        static Lane of(Priority priority) {
            return priority == Priority.USER ? USER : BACKGROUND;
        }
    }

    /** A frame, and a future that completes when it has been sent. */
    record Parcel(Frame frame, CompletableFuture<Done> written) {}

    private record Sent(Lane lane, long nanos) {}

    private final Map<Integer, Sent> sent = new HashMap<>();
    private final BackgroundWindow window = new BackgroundWindow();
    private final Map<Lane, Deque<Parcel>> waiting = new EnumMap<>(Lane.class);

    private final CompletableFuture<Done> allAnswered = new CompletableFuture<>();
    private @Nullable ConnectionException closedBy;
    private int unansweredInBackground;

    CompletableFuture<Done> add(Lane lane, Frame frame) {
        Parcel parcel = new Parcel(frame, new CompletableFuture<>());
        synchronized (this) {
            if (closedBy != null) {
                return failedFuture(closedBy);
            }
            waiting.computeIfAbsent(lane, unused -> new ArrayDeque<>()).add(parcel);
            notifyAll();
        }
        return parcel.written();
    }

    /** For frames that need no future, because a reply or the end of the connection shows their result. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void post(Lane lane, Frame frame) {
        add(lane, frame);
    }

    void answered(int serial) {
        if (release(serial)) {
            allAnswered.complete(Done.DONE);
        }
    }

    /** Completes when all calls that were sent before closing have been answered. */
    synchronized CompletableFuture<Done> answeredAfterClosing() {
        return sent.isEmpty() ? completedFuture(Done.DONE) : allAnswered;
    }

    /** Whether this was the last unanswered call of a closed outbox. */
    private synchronized boolean release(int serial) {
        Sent call = sent.remove(serial);
        if (call != null) {
            long took = System.nanoTime() - call.nanos;
            window.noteRoundTrip(took);
            if (call.lane == Lane.BACKGROUND) {
                unansweredInBackground--;
                window.noteBackgroundAnswer(
                        took,
                        waiting.containsKey(call.lane)
                                && !waiting.get(call.lane).isEmpty());
            }
            notifyAll();
        }
        return closedBy != null && sent.isEmpty();
    }

    /** Whether a call was sent but not answered, so that the daemon may have acted on it. */
    synchronized boolean isUnanswered(int serial) {
        return sent.containsKey(serial);
    }

    /** The next frame that may go now, if any. */
    synchronized @Nullable Parcel poll() {
        for (Map.Entry<Lane, Deque<Parcel>> queue : waiting.entrySet()) {
            Lane lane = queue.getKey();
            Parcel parcel = lane != Lane.BACKGROUND || unansweredInBackground < window.size()
                    ? queue.getValue().poll()
                    : null;
            if (parcel != null) {
                if (parcel.frame.header().type() == Frame.TYPE_CALL) {
                    unansweredInBackground += lane == Lane.BACKGROUND ? 1 : 0;
                    sent.put(parcel.frame.header().serial(), new Sent(lane, System.nanoTime()));
                }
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
