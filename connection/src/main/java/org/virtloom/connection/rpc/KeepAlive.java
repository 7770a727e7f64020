package org.virtloom.connection.rpc;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.virtloom.connection.wire.Frame;

/** Detects a dead link. Any received byte counts as activity, so a large reply on a slow link causes no timeout. */
final class KeepAlive {
    static final Duration INTERVAL = Duration.ofMillis(2500);

    private static final int PING = 1;
    private static final int PONG = 2;
    private static final int LARGE_PACKET = 32 << 10;
    private static final int SILENT_INTERVALS_ALLOWED = 3;

    private final Outbox outbox;
    private final AtomicInteger silentIntervals = new AtomicInteger();

    KeepAlive(Outbox outbox) {
        this.outbox = outbox;
    }

    InputStream watch(InputStream link) {
        return new FilterInputStream(link) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                silentIntervals.set(0);
                return count;
            }
        };
    }

    /** Called once per interval: pings a silent peer, and says whether it still counts as alive. */
    boolean tick() {
        int silent = silentIntervals.getAndIncrement();
        if (silent > 0) {
            send(PING);
        }
        return silent <= SILENT_INTERVALS_ALLOWED;
    }

    /** On a slow link a ping waits long behind an upload. Sending a large packet proves that the link is alive. */
    void sent(Frame frame) {
        if (frame.payload().length >= LARGE_PACKET) {
            silentIntervals.set(0);
        }
    }

    void receive(Frame frame) {
        if (frame.header().procedure() == PING) {
            send(PONG);
        }
    }

    private void send(int procedure) {
        Frame.Header header =
                new Frame.Header(Frame.KEEPALIVE_PROGRAM, procedure, Frame.TYPE_MESSAGE, 0, Frame.STATUS_OK);
        outbox.post(Outbox.Lane.CONTROL, new Frame(header, new byte[0]));
    }
}
