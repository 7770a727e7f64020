package org.virtloom.model.restore;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/**
 * The header of a backup's qcow2 image. QEMU opens any file that a header names, so the header is checked before the
 * image is used.
 *
 * @param backing the name of its backing file; empty if it has none
 */
public record Qcow2Header(long capacity, String backing) {
    /** How much of the file has to be read. */
    public static final int LENGTH = 64 << 10;

    private static final int MAGIC = 0x514649fb;
    private static final int BACKING_FORMAT = 0xe2792aca;
    private static final int CORRUPT = 1 << 1;
    private static final int DATA_FILE = 1 << 2;
    private static final int OLD_HEADER = 72;
    private static final int LONGEST_NAME = 1023;
    private static final byte[] QCOW2 = "qcow2".getBytes(UTF_8);

    public static boolean begins(byte[] start) {
        return start.length >= Integer.BYTES && ByteBuffer.wrap(start).getInt() == MAGIC;
    }

    /** Accepts only an unencrypted image without an external data file, whose backing file is qcow2 too. */
    public static Qcow2Header of(byte[] start) throws InputException {
        ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(start, LENGTH));
        int version = header.getInt(4);
        sound(begins(start) && (version == 2 || version == 3) && header.getLong(24) > 0 && header.getInt(32) == 0);
        sound(header.getInt(20) >= 9 && header.getInt(20) <= 21);
        long features = version == 3 ? header.getLong(72) : 0;
        if ((features & DATA_FILE) != 0) {
            throw new InputException(Text.of("restore.file.dataFile"));
        }
        long nameAt = header.getLong(8);
        int nameLength = nameAt == 0 ? 0 : header.getInt(16);
        sound((features & CORRUPT) == 0
                && nameAt >= 0
                && nameLength >= 0
                && nameLength <= LONGEST_NAME
                && nameAt <= LENGTH - nameLength);
        int at = fixedLength(header);
        sound(at >= OLD_HEADER && at <= LENGTH - 8);
        while ((nameAt == 0 || at < nameAt) && header.getInt(at) != 0) {
            int length = header.getInt(at + 4);
            sound(length >= 0 && length <= LENGTH - at - 24);
            sound(header.getInt(at) != BACKING_FORMAT
                    || Arrays.equals(header.array(), at + 8, at + 8 + length, QCOW2, 0, QCOW2.length));
            at += 8 + (length + 7) / 8 * 8;
        }
        return new Qcow2Header(header.getLong(24), new String(header.array(), (int) nameAt, nameLength, UTF_8));
    }

    /** The same header with another backing file, or with none. Other extensions are dropped; none holds guest data. */
    public static byte[] rebased(byte[] start, String backing) throws InputException {
        of(start);
        byte[] name = backing.getBytes(UTF_8);
        ByteBuffer header = ByteBuffer.wrap(start.clone());
        sound(start.length >= 512);
        int end = Math.min(start.length, 1 << header.getInt(20));
        int at = fixedLength(header);
        sound(name.length <= LONGEST_NAME && at + 24 + name.length <= end);
        Arrays.fill(header.array(), at, end, (byte) 0);
        if (header.getInt(4) == 3) {
            // Clear the autoclear bits, which declare extensions valid.
            header.putLong(88, 0);
        }
        header.putLong(8, name.length == 0 ? 0 : at + 24).putInt(16, name.length);
        if (name.length > 0) {
            header.putInt(at, BACKING_FORMAT)
                    .putInt(at + 4, QCOW2.length)
                    .put(at + 8, QCOW2)
                    .put(at + 24, name);
        }
        return header.array();
    }

    /** The first cluster of an image without data. {@code backing} may be empty. */
    public static byte[] ofEmpty(long capacity, String backing) {
        byte[] name = backing.getBytes(UTF_8);
        return ByteBuffer.allocate(LENGTH)
                .putInt(0, MAGIC)
                .putInt(4, 2)
                .putLong(8, name.length == 0 ? 0 : OLD_HEADER)
                .putInt(16, name.length)
                .putInt(20, 16)
                .putLong(24, capacity)
                .put(OLD_HEADER, name)
                .array();
    }

    private static int fixedLength(ByteBuffer header) {
        return header.getInt(4) == 3 ? header.getInt(100) : OLD_HEADER;
    }

    private static void sound(boolean holds) throws InputException {
        if (!holds) {
            throw new InputException(Text.of("restore.file.badHeader"));
        }
    }
}
