package org.virtloom.connection.console.spice;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.virtloom.connection.wire.WireException;

/** A message from the server, read from its start. Its bytes are overwritten once its handler has returned. */
public final class Incoming {
    private final int type;
    private final ByteBuffer body;

    public Incoming(int type, byte[] bytes, int offset, int length) {
        this.type = type;
        body = ByteBuffer.wrap(bytes, offset, length).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    public int type() {
        return type;
    }

    public int remaining() {
        return body.remaining();
    }

    public int u8() throws WireException {
        require(1);
        return body.get() & 0xff;
    }

    public int u16() throws WireException {
        require(2);
        return body.getShort() & 0xffff;
    }

    public int s32() throws WireException {
        require(4);
        return body.getInt();
    }

    public long s64() throws WireException {
        require(8);
        return body.getLong();
    }
    /** A copy of the next bytes. */
    public byte[] bytes(int count) throws WireException {
        require(count);
        byte[] bytes = new byte[count];
        body.get(bytes);
        return bytes;
    }
    /** The next bytes, little-endian and not copied. */
    public ByteBuffer view(long count) throws WireException {
        require(count);
        int start = body.position();
        body.position(start + (int) count);
        return body.slice(start, (int) count).order(ByteOrder.LITTLE_ENDIAN);
    }
    /** Follows a pointer, which is an offset from the start of the message. */
    public Incoming at(int offset) throws WireException {
        if (offset < 0 || offset > body.limit()) {
            throw new WireException("message " + type + " points outside itself");
        }
        Incoming there = new Incoming(type, body.array(), body.arrayOffset(), body.limit());
        there.body.position(offset);
        return there;
    }
    /** Reads a message that lies within this one. */
    Incoming nested() throws WireException {
        int nestedType = u16();
        ByteBuffer bytes = view(s32());
        return new Incoming(nestedType, bytes.array(), bytes.arrayOffset(), bytes.limit());
    }

    private void require(long count) throws WireException {
        if (count < 0 || count > body.remaining()) {
            throw new WireException("message " + type + " is cut short");
        }
    }
}
