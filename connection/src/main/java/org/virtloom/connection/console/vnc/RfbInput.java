package org.virtloom.connection.console.vnc;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.virtloom.model.console.Picture;

/** The bytes from a VNC server. Decoders work in its buffer, rather than asking for each byte. */
final class RfbInput {
    private static final int BUFFER_BYTES = 256 << 10;

    private final InputStream in;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int position;
    private int limit;
    private long waitedNanos;

    RfbInput(InputStream in) {
        this.in = in;
    }

    int u8() throws IOException {
        return buffer[take(1)] & 0xff;
    }

    int u16() throws IOException {
        return u8() << 8 | u8();
    }

    int s32() throws IOException {
        return u16() << 16 | u16();
    }

    /** How long all reading has waited for bytes so far. */
    long waitedNanos() {
        return waitedNanos;
    }

    byte[] buffer() {
        return buffer;
    }

    /** Waits for {@code count} bytes, at most the buffer's size, and returns their offset in the buffer. */
    int take(int count) throws IOException {
        if (limit - position < count) {
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            limit -= position;
            position = 0;
            while (limit < count) {
                long asked = System.nanoTime();
                int read = in.read(buffer, limit, buffer.length - limit);
                waitedNanos += System.nanoTime() - asked;
                if (read < 0) {
                    throw new EOFException();
                }
                limit += read;
            }
        }
        position += count;
        return position - count;
    }

    /** Waits for a byte, and returns its offset without consuming it. */
    int peek() throws IOException {
        take(1);
        return --position;
    }

    /** How many bytes can be taken without waiting. */
    int available() {
        return limit - position;
    }

    /** The caller has checked the count against a limit. */
    byte[] bytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        for (int done = 0; done < count; done += BUFFER_BYTES) {
            int part = Math.min(BUFFER_BYTES, count - done);
            System.arraycopy(buffer, take(part), bytes, done, part);
        }
        return bytes;
    }

    void skip(long count) throws IOException {
        for (long left = count; left > 0; left -= BUFFER_BYTES) {
            take((int) Math.min(BUFFER_BYTES, left));
        }
    }

    /** Reads one row of pixels in the format that we ask for. The unused fourth byte of a pixel can have any value. */
    void pixels(int[] into, int count) throws IOException {
        ByteBuffer.wrap(buffer, take(count * Integer.BYTES), count * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer()
                .get(into, 0, count);
        for (int index = 0; index < count; index++) {
            into[index] |= Picture.OPAQUE;
        }
    }
}
