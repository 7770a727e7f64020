package org.virtloom.tests.lab;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.virtloom.connection.transport.Link;

/** A link that limits how many bytes it receives per second, and counts them. */
record NarrowLink(Link real, long bytesPerSecond, AtomicLong received) implements Link {
    @Override
    public InputStream input() {
        return new FilterInputStream(real.input()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                received.addAndGet(Math.max(0, count));
                LockSupport.parkNanos(count * 1_000_000_000L / bytesPerSecond);
                return count;
            }
        };
    }

    @Override
    public OutputStream output() {
        return real.output();
    }

    @Override
    public void close() throws IOException {
        real.close();
    }
}
