package org.virtloom.connection.console.spice;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.virtloom.connection.wire.WireException;

/** Cuts a channel's bytes into messages. Memory is taken for what has come, never for what a header claims. */
final class Inbox {
    private static final int FIRST_BYTES = 64 << 10;
    private final InputStream in;
    private final int longest;
    private byte[] buffer = new byte[FIRST_BYTES];

    Inbox(InputStream link, int longest) {
        in = new BufferedInputStream(link, FIRST_BYTES);
        this.longest = longest;
    }

    Incoming next() throws IOException {
        Incoming header = read(0, Outgoing.HEADER_BYTES);
        int type = header.u16();
        int length = header.s32();
        if (length < 0 || length > longest) {
            throw new WireException("message " + type + " claims " + Integer.toUnsignedString(length) + " bytes");
        }
        return read(type, length);
    }

    private Incoming read(int type, int length) throws IOException {
        int filled = 0;
        while (filled < length) {
            if (filled == buffer.length) {
                buffer = Arrays.copyOf(buffer, Math.min(longest, 2 * filled));
            }
            int count = in.read(buffer, filled, Math.min(length, buffer.length) - filled);
            if (count < 0) {
                throw new EOFException();
            }
            filled += count;
        }
        return new Incoming(type, buffer, 0, length);
    }
}
