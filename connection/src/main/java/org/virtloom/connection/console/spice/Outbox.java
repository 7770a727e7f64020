package org.virtloom.connection.console.spice;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The queue of a channel's outgoing messages, so that a stalled connection never blocks the sender. */
final class Outbox {
    private static final int MOST_WAITING_BYTES = 8 << 20;
    // The memory overhead of a queued message.
    private static final int OVERHEAD_BYTES = 64;
    private static final int IDLE_SECONDS = 1;
    private static final byte[] END = {};
    private final BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    /** Returns false if the queue is full. */
    boolean offer(byte[] message) {
        return waitingBytes.addAndGet(message.length + OVERHEAD_BYTES) <= MOST_WAITING_BYTES && queue.add(message);
    }

    int waitingBytes() {
        return waitingBytes.get();
    }
    /** Writes until {@link #finish()}. */
    void drainTo(OutputStream link, Optional<Outgoing> whenIdle) throws IOException, InterruptedException {
        OutputStream out = new BufferedOutputStream(link);
        for (byte[] message = next(whenIdle); message.length > 0; message = next(whenIdle)) {
            out.write(message);
            waitingBytes.addAndGet(-message.length - OVERHEAD_BYTES);
            if (queue.isEmpty()) {
                out.flush();
            }
        }
        out.flush();
    }

    void finish() {
        queue.add(END);
    }

    private byte[] next(Optional<Outgoing> whenIdle) throws InterruptedException {
        byte[] message = whenIdle.isPresent() ? queue.poll(IDLE_SECONDS, TimeUnit.SECONDS) : queue.take();
        if (message == null) {
            offer(whenIdle.orElseThrow().framed());
            return queue.take();
        }
        return message;
    }
}
