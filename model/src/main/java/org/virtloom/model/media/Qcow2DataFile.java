package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;

/** Reads the name of the external file in which a qcow2 image keeps the guest's data. */
public final class Qcow2DataFile {
    /** Enough for the header with its extensions. */
    public static final int HEADER_LENGTH = 8 << 10;

    private static final int MAGIC = 0x514649fb;
    private static final int VERSION_AT = 4;
    private static final int HEADER_LENGTH_AT = 100;
    private static final int NAME_EXTENSION = 0x44415441;
    private static final int EXTENSION_HEAD = 8;

    private Qcow2DataFile() {}

    /** Empty for any other image, and for a header that is damaged. */
    public static Optional<String> nameIn(byte[] start) {
        ByteBuffer header = ByteBuffer.wrap(start);
        if (start.length < HEADER_LENGTH_AT + Integer.BYTES
                || header.getInt(0) != MAGIC
                || header.getInt(VERSION_AT) < 3) {
            return Optional.empty();
        }
        long at = Integer.toUnsignedLong(header.getInt(HEADER_LENGTH_AT));
        while (at + EXTENSION_HEAD <= start.length && header.getInt((int) at) != 0) {
            long length = Integer.toUnsignedLong(header.getInt((int) at + Integer.BYTES));
            long data = at + EXTENSION_HEAD;
            if (header.getInt((int) at) == NAME_EXTENSION && length > 0 && data + length <= start.length) {
                return Optional.of(new String(start, (int) data, (int) length, UTF_8));
            }
            // Each extension is padded to a multiple of eight bytes.
            at = data + (length + 7) / 8 * 8;
        }
        return Optional.empty();
    }
}
