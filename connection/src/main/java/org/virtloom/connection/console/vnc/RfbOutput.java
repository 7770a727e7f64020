package org.virtloom.connection.console.vnc;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Key;

/** The messages to a VNC server. They wait in a queue, so that a stalled link never stalls the caller. */
final class RfbOutput {
    private static final int MOST_WAITING_BYTES = 8 << 20;
    // The memory overhead of a queued message.
    private static final int OVERHEAD_BYTES = 64;
    private static final byte[] END = {};

    private final BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final Runnable onOverflow;

    RfbOutput(Runnable onOverflow) {
        this.onOverflow = onOverflow;
    }

    /** Writes until {@link #finish()}. */
    void drainTo(OutputStream link) throws IOException, InterruptedException {
        OutputStream out = new BufferedOutputStream(link);
        for (byte[] message = queue.take(); message.length > 0; message = queue.take()) {
            out.write(message);
            waitingBytes.addAndGet(-message.length - OVERHEAD_BYTES);
            if (queue.isEmpty()) {
                out.flush();
            }
        }
        out.flush();
    }

    void finish() {
        queue.add(END);
    }

    /** 32 bits per pixel with blue first, as JavaFX stores them. Each colour uses the highest bits of its byte. */
    void pixelFormat(int bitsOfAColour) {
        byte most = (byte) ((1 << bitsOfAColour) - 1);
        byte unused = (byte) (Byte.SIZE - bitsOfAColour);
        send(message(0, 20).put(new byte[] {
            0, 0, 0, 32, 24, 0, 1, 0, most, 0, most, 0, most, (byte) (16 + unused), (byte) (8 + unused), unused
        }));
    }

    void encodings(List<Integer> numbers) {
        ByteBuffer message = message(2, 4 + 4 * numbers.size()).put((byte) 0).putShort((short) numbers.size());
        numbers.forEach(message::putInt);
        send(message);
    }

    void requestUpdate(boolean changesOnly, Framebuffer screen) {
        send(message(3, 10)
                .put((byte) (changesOnly ? 1 : 0))
                .putInt(0)
                .putShort((short) screen.width())
                .putShort((short) screen.height()));
    }

    void keySymbol(int symbol, boolean down) {
        send(message(4, 8).put((byte) (down ? 1 : 0)).putShort((short) 0).putInt(symbol));
    }

    /** QEMU's extended key event. */
    void keyPlace(Key key, boolean down) {
        send(message(255, 12)
                .put((byte) 0)
                .putShort((short) (down ? 1 : 0))
                .putInt(key.symbol())
                .putInt(key.code()));
    }

    void pointer(int buttons, int x, int y) {
        send(message(5, 6).put((byte) buttons).putShort((short) x).putShort((short) y));
    }

    /** A negative length marks a message of the extended clipboard. */
    void cutText(byte[] content, boolean extended) {
        send(message(6, 8 + content.length)
                .position(4)
                .putInt(extended ? -content.length : content.length)
                .put(content));
    }

    void desktopSize(int width, int height, int screenId) {
        int size = width << 16 | height;
        send(message(251, 24)
                .put((byte) 0)
                .putInt(size)
                .put((byte) 1)
                .put((byte) 0)
                .putInt(screenId)
                .putInt(0)
                .putInt(size));
    }

    private static ByteBuffer message(int type, int length) {
        return ByteBuffer.wrap(new byte[length]).put((byte) type);
    }

    private void send(ByteBuffer message) {
        byte[] bytes = new byte[message.capacity()];
        message.get(0, bytes);
        if (waitingBytes.addAndGet(bytes.length + OVERHEAD_BYTES) > MOST_WAITING_BYTES) {
            onOverflow.run();
        } else {
            queue.add(bytes);
        }
    }
}
