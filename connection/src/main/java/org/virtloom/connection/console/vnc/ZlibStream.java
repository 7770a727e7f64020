package org.virtloom.connection.console.vnc;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.virtloom.connection.wire.WireException;

/**
 * One of a connection's zlib streams, which arrives in one piece per rectangle. It decompresses only what the decoder
 * reads, so data that would expand to gigabytes uses no extra memory.
 */
final class ZlibStream extends InputStream {
    private static final int STEP_BYTES = 64 << 10;

    private static final int HEADER_BYTES = 2;

    private final RfbInput packed;
    // The stream never ends, so its checksum is never sent. Raw mode stops zlib from computing it for every byte.
    private final Inflater inflater = new Inflater(true);
    private final RfbInput unpacked = new RfbInput(this);
    private long left;
    private int headerLeft = HEADER_BYTES;

    ZlibStream(RfbInput packed) {
        this.packed = packed;
    }

    /** Starts on the next piece, and gives its unpacked bytes. */
    RfbInput begin(long packedBytes) {
        left = packedBytes;
        return unpacked;
    }

    /** Takes the rest of the piece, which holds only zlib's flush marker. */
    void end() throws IOException {
        if (inflate(new byte[1], 0, 1) > 0) {
            throw new WireException("a rectangle has more data than pixels");
        }
    }

    void restart() {
        inflater.reset();
        headerLeft = HEADER_BYTES;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = inflate(into, offset, length);
        if (count == 0) {
            throw new WireException("a rectangle has less data than pixels");
        }
        return count;
    }

    @Override
    public void close() {
        inflater.end();
    }

    private int inflate(byte[] into, int offset, int length) throws IOException {
        try {
            int count = inflater.inflate(into, offset, length);
            while (count == 0 && left > 0) {
                if (!inflater.needsInput() || inflater.finished()) {
                    throw new WireException("compressed data goes on after its end");
                }
                int step = (int) Math.min(left, STEP_BYTES);
                int header = Math.min(headerLeft, step);
                inflater.setInput(packed.buffer(), packed.take(step) + header, step - header);
                headerLeft -= header;
                left -= step;
                count = inflater.inflate(into, offset, length);
            }
            return count;
        } catch (DataFormatException e) {
            throw new WireException("compressed data is damaged: " + e.getMessage());
        }
    }
}
