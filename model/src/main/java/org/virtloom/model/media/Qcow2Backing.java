package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.virtloom.model.platform.HostPaths;

/** The name of the backing file in a qcow2 image's header. Changing it leaves snapshots and bitmaps as they are. */
public final class Qcow2Backing {
    /** The header is in the first cluster, and no tool puts the backing file name this far into it. */
    public static final int HEADER_LENGTH = 64 << 10;

    private static final int MAGIC = 0x514649fb;
    private static final int FORMAT_EXTENSION = 0xe2792aca;
    private static final int NAME_AT = 8;
    private static final int NAME_LENGTH_AT = 16;
    private static final int CLUSTER_BITS_AT = 20;
    private static final int OLD_HEADER = 72;
    private static final int LONGEST_NAME = 1023;

    private final byte[] start;
    private final ByteBuffer header;

    private Qcow2Backing(byte[] start) {
        this.start = start;
        header = ByteBuffer.wrap(start);
    }

    /** Empty for any other image, and for one without a backing file. */
    public static Optional<Qcow2Backing> in(byte[] start) {
        return Optional.of(new Qcow2Backing(start))
                .filter(found -> start.length > OLD_HEADER + 32 && found.header.getInt(0) == MAGIC)
                .filter(found -> found.offset() >= OLD_HEADER
                        && found.length() > 0
                        && found.offset() <= start.length - found.length());
    }

    /** The full path of the backing file, if the image is at this path. */
    public String pathFrom(String image) {
        String name = new String(start, (int) offset(), length(), UTF_8);
        return HostPaths.normal(name.startsWith("/") ? name : HostPaths.folder(image) + "/" + name);
    }

    /** Empty when the header does not state the backing file's format. */
    public String format() {
        long at = header.getInt(4) >= 3 ? Integer.toUnsignedLong(header.getInt(100)) : OLD_HEADER;
        while (at + 8 <= offset() && header.getInt((int) at) != 0) {
            long length = Integer.toUnsignedLong(header.getInt((int) at + 4));
            if (header.getInt((int) at) == FORMAT_EXTENSION && at + 8 + length <= offset()) {
                return new String(start, (int) at + 8, (int) length, UTF_8);
            }
            at += 8 + (length + 7) / 8 * 8;
        }
        return "";
    }

    /** The same bytes with another name; empty if the header has no room for it. */
    public Optional<byte[]> withName(String path) {
        byte[] name = path.getBytes(UTF_8);
        long room = Math.min(start.length, 1L << Math.min(30, header.getInt(CLUSTER_BITS_AT))) - offset();
        if (name.length > Math.min(LONGEST_NAME, room)) {
            return Optional.empty();
        }
        byte[] changed = start.clone();
        Arrays.fill(changed, (int) offset(), (int) offset() + length(), (byte) 0);
        return Optional.of(ByteBuffer.wrap(changed)
                .putInt(NAME_LENGTH_AT, name.length)
                .put((int) offset(), name)
                .array());
    }

    private long offset() {
        return header.getLong(NAME_AT);
    }

    private int length() {
        return header.getInt(NAME_LENGTH_AT);
    }
}
