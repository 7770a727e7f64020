package org.virtloom.connection.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads XDR (RFC 4506). Every length is checked against its limit and the bytes left before anything is allocated. */
public final class XdrReader {
    /** Reads one value. */
    public interface Item<T> {
        T read() throws WireException;
    }

    static final int LONGEST_STRING = 4 << 20;
    static final int UNIT = 4;

    private final ByteBuffer buffer;

    public XdrReader(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes);
    }

    public int readInt() throws WireException {
        require(Integer.BYTES);
        return buffer.getInt();
    }

    public long readLong() throws WireException {
        require(Long.BYTES);
        return buffer.getLong();
    }

    public boolean readBool() throws WireException {
        return readInt() != 0;
    }

    public UUID readUuid() throws WireException {
        return new UUID(readLong(), readLong());
    }

    public String readString() throws WireException {
        int length = readCount(LONGEST_STRING, 1);
        return new String(buffer.array(), skipPadded(length), length, UTF_8);
    }

    public byte[] readBytes(int limit) throws WireException {
        int length = readCount(limit, 1);
        int start = skipPadded(length);
        return Arrays.copyOfRange(buffer.array(), start, start + length);
    }

    /** A C character array: each character fills a whole unit, and a zero ends the text. */
    public String readChars(int length) throws WireException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        boolean ended = false;
        for (int index = 0; index < length; index++) {
            int character = readInt();
            ended |= character == 0;
            if (!ended) {
                text.write(character);
            }
        }
        return text.toString(UTF_8);
    }

    public <T> @Nullable T readOptional(Item<T> item) throws WireException {
        return readBool() ? item.read() : null;
    }

    public <T> List<T> readList(int limit, Item<T> item) throws WireException {
        int count = readCount(limit, UNIT);
        List<T> items = new ArrayList<>(count);
        for (int index = 0; index < count; index++) {
            items.add(item.read());
        }
        return Collections.unmodifiableList(items);
    }

    public int remaining() {
        return buffer.remaining();
    }

    int readCount(int limit, int leastBytesEach) throws WireException {
        long count = Integer.toUnsignedLong(readInt());
        if (count > limit) {
            throw new WireException("a length of " + count + " is over the limit of " + limit);
        }
        require(count * leastBytesEach);
        return (int) count;
    }

    private int skipPadded(int length) throws WireException {
        int padded = (length + UNIT - 1) & -UNIT;
        require(padded);
        int start = buffer.position();
        buffer.position(start + padded);
        return start;
    }

    private void require(long bytes) throws WireException {
        if (bytes > buffer.remaining()) {
            throw new WireException("the message ends " + (bytes - buffer.remaining()) + " bytes too early");
        }
    }
}
