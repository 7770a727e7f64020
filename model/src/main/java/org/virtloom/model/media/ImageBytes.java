package org.virtloom.model.media;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.function.LongConsumer;

/** Read access to a local or remote image. Reading may block. */
public interface ImageBytes {
    long length();

    /** Gives fewer bytes only at the end. */
    byte[] read(long offset, int count) throws IOException;

    /** The last bytes, or all of a shorter image. */
    default byte[] tail(int count) throws IOException {
        return read(Math.max(0, length() - count), count);
    }

    /** Feeds the first bytes to a new digest. {@code progress} receives the number done, and can cancel by throwing. */
    default void digest(long count, MessageDigest into, LongConsumer progress) throws IOException {
        int piece = 1 << 20;
        for (long at = 0; at < count; at += piece) {
            progress.accept(at);
            into.update(read(at, (int) Math.min(piece, count - at)));
        }
    }

    /** Streams the whole image, reading pieces of this size. */
    default InputStream stream(int pieceBytes) {
        return new InputStream() {
            private ByteBuffer piece = ByteBuffer.allocate(0);
            private long next;

            @Override
            public int read() throws IOException {
                return fill() ? piece.get() & 0xff : -1;
            }

            @Override
            public int read(byte[] into, int at, int most) throws IOException {
                if (most > 0 && !fill()) {
                    return -1;
                }
                int count = Math.min(most, piece.remaining());
                piece.get(into, at, count);
                return count;
            }

            private boolean fill() throws IOException {
                if (!piece.hasRemaining() && next < length()) {
                    piece = ByteBuffer.wrap(ImageBytes.this.read(next, pieceBytes));
                    next += piece.remaining();
                    if (!piece.hasRemaining()) {
                        throw new EOFException();
                    }
                }
                return piece.hasRemaining();
            }
        };
    }
}
