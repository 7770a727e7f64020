package org.virtloom.connection.console.spice;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.virtloom.connection.wire.WireException;

/**
 * Splits a channel's bytes into messages. It allocates memory only for received bytes, not for the size in a header.
 */
final class Inbox {
    private static final int FIRST_BYTES = 64 << 10;
    private static final int READ_AHEAD = 1 << 20;
    private final InputStream in;
    private final int longest;
    private final SpiceChannel.Handler handler;
    private byte[] buffer = new byte[FIRST_BYTES];
    private int position;
    private int limit;

    Inbox(InputStream in, int longest, SpiceChannel.Handler handler) {
        this.in = in;
        this.longest = longest;
        this.handler = handler;
    }

    Incoming next() throws IOException {
        if (position == limit) {
            position = 0;
            limit = 0;
            handler.waiting(true);
        }
        Incoming header = read(0, Outgoing.HEADER_BYTES);
        int type = header.u16();
        int length = header.s32();
        if (length < 0 || length > longest) {
            throw new WireException("message " + type + " claims " + Integer.toUnsignedString(length) + " bytes");
        }
        return read(type, length);
    }

    private Incoming read(int type, int length) throws IOException {
        while (limit - position < length) {
            if (limit == buffer.length) {
                makeRoom();
            }
            handler.waiting(false);
            int count = in.read(buffer, limit, Math.min(READ_AHEAD, buffer.length - limit));
            if (count < 0) {
                throw new EOFException();
            }
            limit += count;
        }
        position += length;
        return new Incoming(type, buffer, position - length, length);
    }

    private void makeRoom() {
        byte[] next =
                position == 0 || buffer.length < READ_AHEAD ? new byte[Math.min(longest, 2 * buffer.length)] : buffer;
        System.arraycopy(buffer, position, next, 0, limit - position);
        buffer = next;
        limit -= position;
        position = 0;
    }
}
