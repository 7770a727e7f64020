package org.virtloom.connection.console.vnc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.virtloom.connection.wire.WireException;

/** Clipboard text both ways: as UTF-8 on request where the server has the extended clipboard, else as Latin-1. */
final class RfbClipboard {
    static final int EXTENDED = 0xc0a1e5ce;
    // QEMU disconnects if a message is larger than 1 MiB.
    private static final int LONGEST = 1_000_000;
    private static final int TEXT = 1;
    private static final int CAPABILITIES = 1 << 24;
    private static final int REQUEST = 1 << 25;
    private static final int NOTIFY = 1 << 27;
    private static final int PROVIDE = 1 << 28;

    private final RfbOutput out;
    private final Consumer<String> received;
    private volatile boolean extended;
    private volatile String offered = "";

    RfbClipboard(RfbOutput out, Consumer<String> received) {
        this.out = out;
        this.received = received;
    }

    void offer(String text) {
        if (wireForm(text).length > LONGEST) {
            return;
        }
        offered = text;
        if (extended) {
            send(NOTIFY | TEXT, new byte[0]);
        } else {
            out.cutText(text.replace("\r\n", "\n").getBytes(StandardCharsets.ISO_8859_1), false);
        }
    }

    /** Text over the limit is skipped, because copying something large must not close the console. */
    void read(RfbInput in) throws IOException {
        in.skip(3);
        long length = in.s32();
        if (Math.abs(length) > LONGEST) {
            in.skip(Math.abs(length));
        } else if (length >= 0) {
            received.accept(new String(in.bytes((int) length), StandardCharsets.ISO_8859_1));
        } else if (-length < Integer.BYTES) {
            throw new WireException("a clipboard message has no flags");
        } else {
            act(in.s32(), in.bytes((int) -length - Integer.BYTES));
        }
    }

    private void act(int flags, byte[] content) throws IOException {
        if ((flags & CAPABILITIES) != 0) {
            extended = true;
            // The four zero bytes tell the server to send text only on request.
            send(CAPABILITIES | REQUEST | NOTIFY | PROVIDE | TEXT, new byte[Integer.BYTES]);
        } else if ((flags & TEXT) == 0) {
            return;
        } else if ((flags & NOTIFY) != 0) {
            send(REQUEST | TEXT, new byte[0]);
        } else if ((flags & REQUEST) != 0) {
            send(PROVIDE | TEXT, pack(wireForm(offered)));
        } else if ((flags & PROVIDE) != 0) {
            unpack(content);
        }
    }

    private void unpack(byte[] content) throws IOException {
        try (DataInputStream in = new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(content)))) {
            int length = in.readInt();
            if (length >= 0 && length <= LONGEST) {
                received.accept(new String(in.readNBytes(length), UTF_8)
                        .replace("\0", "")
                        .replace("\r\n", "\n"));
            }
        } catch (ZipException | EOFException e) {
            throw new WireException("clipboard text is damaged: " + e.getMessage());
        }
    }

    private static byte[] wireForm(String text) {
        return (text.replaceAll("\r?\n", "\r\n") + "\0").getBytes(UTF_8);
    }

    private static byte[] pack(byte[] text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream zlib = new DeflaterOutputStream(packed)) {
            zlib.write(ByteBuffer.allocate(Integer.BYTES).putInt(text.length).array());
            zlib.write(text);
        }
        return packed.toByteArray();
    }

    private void send(int flags, byte[] content) {
        out.cutText(
                ByteBuffer.allocate(Integer.BYTES + content.length)
                        .putInt(flags)
                        .put(content)
                        .array(),
                true);
    }
}
