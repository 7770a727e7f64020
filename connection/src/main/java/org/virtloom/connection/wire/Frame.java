package org.virtloom.connection.wire;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.virtloom.model.text.Text;

/** One message of libvirt's RPC protocol. */
public final class Frame {
    public static final int REMOTE_PROGRAM = 0x20008086;
    public static final int KEEPALIVE_PROGRAM = 0x6b656570;

    public static final int TYPE_CALL = 0;
    public static final int TYPE_REPLY = 1;
    public static final int TYPE_MESSAGE = 2;
    public static final int TYPE_STREAM = 3;
    public static final int TYPE_STREAM_HOLE = 6;

    public static final int STATUS_OK = 0;
    public static final int STATUS_ERROR = 1;
    public static final int STATUS_CONTINUE = 2;

    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 28;
    private static final int LONGEST_ON_TRUST = 512 << 10;
    private static final int LONGEST = (32 << 20) + Integer.BYTES;

    /** What a frame is and which call it belongs to. */
    public record Header(int program, int procedure, int type, int serial, int status) {}

    private final Header header;
    private final byte[] payload;

    public Frame(Header header, byte[] payload) {
        if (payload.length > LONGEST - HEADER_BYTES) {
            throw new IllegalArgumentException(Text.of("connection.tooLong", payload.length, LONGEST - HEADER_BYTES)
                    .toString());
        }
        this.header = header;
        this.payload = payload;
    }

    /** Reads the next frame; an {@link EOFException} means that the peer has gone. */
    public static Frame read(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        int length = in.readInt();
        if (length < HEADER_BYTES || length > LONGEST) {
            throw new WireException("a message claims to be " + Integer.toUnsignedString(length) + " bytes long");
        }
        int program = in.readInt();
        int version = in.readInt();
        if (version != VERSION) {
            throw new WireException("a message is of protocol version " + Integer.toUnsignedString(version));
        }
        Header header = new Header(program, in.readInt(), in.readInt(), in.readInt(), in.readInt());
        if (length <= LONGEST_ON_TRUST) {
            byte[] packet = new byte[length - HEADER_BYTES];
            in.readFully(packet);
            return new Frame(header, packet);
        }
        // The buffer grows as data arrives, so a false length does not allocate memory.
        byte[] payload = in.readNBytes(length - HEADER_BYTES);
        if (payload.length < length - HEADER_BYTES) {
            throw new EOFException();
        }
        return new Frame(header, payload);
    }

    public void write(OutputStream out) throws IOException {
        out.write(ByteBuffer.allocate(HEADER_BYTES)
                .putInt(HEADER_BYTES + payload.length)
                .putInt(header.program())
                .putInt(VERSION)
                .putInt(header.procedure())
                .putInt(header.type())
                .putInt(header.serial())
                .putInt(header.status())
                .array());
        out.write(payload);
    }

    public Header header() {
        return header;
    }

    /** Not a copy: a payload can be megabytes long. */
    public byte[] payload() {
        return payload;
    }
}
