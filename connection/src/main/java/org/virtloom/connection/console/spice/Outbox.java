package org.virtloom.connection.console.spice;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A channel's messages on their way out. They wait here in order, so that a stalled link never stalls the sender. */
final class Outbox {
    private static final int MOST_WAITING_BYTES = 8 << 20;
    // What a queued message costs besides its bytes.
    private static final int OVERHEAD_BYTES = 64;
    private static final int IDLE_SECONDS = 1;
    private static final byte[] END = {};
    private final BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    /** Says whether there was room. */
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
