package org.virtloom.connection.console.spice;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A message to be sent, put together field by field. */
public final class Outgoing {
    static final int HEADER_BYTES = 6;
    private final int type;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    public Outgoing(int type) {
        this.type = type;
    }

    public int type() {
        return type;
    }

    public Outgoing u8(int value) {
        body.write(value);
        return this;
    }

    public Outgoing u16(int value) {
        return u8(value).u8(value >> 8);
    }

    public Outgoing s32(int value) {
        return u16(value).u16(value >> 16);
    }

    public Outgoing s64(long value) {
        return s32((int) value).s32((int) (value >> 32));
    }

    public Outgoing bytes(byte[] bytes) {
        return bytes(bytes, 0, bytes.length);
    }

    public Outgoing bytes(byte[] bytes, int offset, int length) {
        body.write(bytes, offset, length);
        return this;
    }

    public byte[] body() {
        return body.toByteArray();
    }
    /** The message, preceded by SPICE's mini header. */
    public byte[] framed() {
        return ByteBuffer.allocate(HEADER_BYTES + body.size())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) type)
                .putInt(body.size())
                .put(body())
                .array();
    }
}
