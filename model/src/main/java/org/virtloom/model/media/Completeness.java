package org.virtloom.model.media;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Detects a truncated image. QEMU would silently read the missing part as zeros. */
public record Completeness(ImageBytes image) {
    private static final int SECTOR = 512;
    private static final long QCOW2_OFFSET = 0x00ff_ffff_ffff_fe00L;
    /** QEMU's own limit for the first level of tables. */
    private static final long LARGEST_TABLE = 32 << 20;

    /** Follows the image's own tables, and reads none of its data. */
    public void require(String format) throws IOException, InputException {
        byte[] start = Arrays.copyOf(image.read(0, ImageHeader.LENGTH), ImageHeader.LENGTH);
        ByteBuffer big = ByteBuffer.wrap(start);
        ByteBuffer little = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        switch (format) {
            case "qcow2" -> qcow2(big);
            case "vmdk" -> vmdk(little);
            case "vdi" ->
                reach(unsigned(little, 344) + unsigned(little, 388) * (unsigned(little, 376) + unsigned(little, 380)));
            case "vpc" -> whole(Magic.has(image.tail(SECTOR), 0, "conectix") && (image.length() > SECTOR));
            case "iso" -> reach(discBytes(start));
            default -> {}
        }
    }

    /** The size that a disc's volume descriptor states; 0 if there is none. */
    public static long discBytes(byte[] start) {
        int descriptor = 32 << 10;
        ByteBuffer little =
                ByteBuffer.wrap(Arrays.copyOf(start, ImageHeader.LENGTH)).order(ByteOrder.LITTLE_ENDIAN);
        return Magic.has(start, descriptor, "\u0001CD001")
                ? unsigned(little, descriptor + 80) * Short.toUnsignedInt(little.getShort(descriptor + 128))
                : 0;
    }

    private void qcow2(ByteBuffer header) throws IOException, InputException {
        int bits = header.getInt(20);
        sound(bits >= 9 && bits <= 21, "qcow2");
        int cluster = 1 << bits;
        boolean subclusters = header.getInt(4) >= 3 && (header.getLong(72) & 16) != 0;
        int entryBytes = subclusters ? 16 : 8;
        reach(header.getLong(48) + 8);
        ByteBuffer tables = table(header.getLong(40), unsigned(header, 36) * 8, "qcow2");
        for (long index = 0; tables.hasRemaining(); index++) {
            long at = tables.getLong() & QCOW2_OFFSET;
            ByteBuffer entries = table(at, at == 0 ? 0 : cluster, "qcow2");
            for (int entry = 0; entry < entries.limit(); entry += entryBytes) {
                long left = header.getLong(24) - (index * (cluster / entryBytes) + entry / entryBytes) * cluster;
                reach(endOfCluster(entries.getLong(entry), bits, subclusters ? 1 : Math.min(cluster, left)));
            }
        }
    }

    private static long endOfCluster(long entry, int bits, long used) {
        if ((entry & 1L << 62) != 0) {
            // The entry of a compressed cluster gives the sector in which the cluster ends.
            int offsetBits = 70 - bits;
            long offset = entry & ((1L << offsetBits) - 1);
            return (offset / SECTOR + (entry >>> offsetBits & ((1L << (bits - 8)) - 1))) * SECTOR + 1;
        }
        boolean stored = (entry & QCOW2_OFFSET) != 0 && (entry & 1) == 0;
        return stored ? (entry & QCOW2_OFFSET) + used : 0;
    }

    private void vmdk(ByteBuffer header) throws IOException, InputException {
        if (header.getLong(56) == -1) {
            // A stream-optimised VMDK ends with its tables, a copy of the header, and an end marker sector.
            whole(image.length() > 3 * SECTOR && Magic.has(image.tail(2 * SECTOR), 0, "KDMV"));
            return;
        }
        long grain = header.getLong(20);
        long perTable = unsigned(header, 44);
        sound(grain > 0 && grain <= 1 << 21 && perTable > 0 && perTable <= 512, "vmdk");
        ByteBuffer directory =
                table(header.getLong(56) * SECTOR, ((header.getLong(12) - 1) / (grain * perTable) + 1) * 4, "vmdk");
        long last = 0;
        while (directory.hasRemaining()) {
            long at = Integer.toUnsignedLong(Integer.reverseBytes(directory.getInt()));
            ByteBuffer entries = table(at * SECTOR, at == 0 ? 0 : perTable * 4, "vmdk");
            while (entries.hasRemaining()) {
                last = Math.max(last, Integer.toUnsignedLong(Integer.reverseBytes(entries.getInt())));
            }
        }
        // The entry 1 stands for a grain of zeros.
        if (last > 1 && (header.getInt(8) & 1 << 17) != 0) {
            reach(last * SECTOR + 12 + unsigned(table(last * SECTOR, 12, "vmdk").order(ByteOrder.LITTLE_ENDIAN), 8));
        } else if (last > 1) {
            reach((last + grain) * SECTOR);
        }
    }

    private ByteBuffer table(long offset, long bytes, String format) throws IOException, InputException {
        sound(offset >= 0 && bytes >= 0 && bytes <= LARGEST_TABLE, format);
        if (bytes == 0) {
            return ByteBuffer.allocate(0);
        }
        reach(offset + bytes);
        byte[] read = image.read(offset, (int) bytes);
        whole(read.length == bytes);
        return ByteBuffer.wrap(read);
    }

    private void reach(long end) throws InputException {
        whole(end <= image.length());
    }

    private static void whole(boolean holds) throws InputException {
        if (!holds) {
            throw new InputException(Text.of("media.truncated"));
        }
    }

    private static void sound(boolean holds, String format) throws InputException {
        if (!holds) {
            throw new InputException(Text.of("media.damaged", ImageHeader.nameOf(format)));
        }
    }

    private static long unsigned(ByteBuffer bytes, int at) {
        return Integer.toUnsignedLong(bytes.getInt(at));
    }
}
