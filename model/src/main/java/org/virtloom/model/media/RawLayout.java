package org.virtloom.model.media;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** What the first sectors of an image without a header say about it. */
public final class RawLayout {
    private static final int SECTOR = 512;
    private static final int PARTITIONS = 446;
    private static final int GPT_PROTECTIVE = 0xee;

    private RawLayout() {}

    /** Whether it begins with a boot sector, a partition table, or a common file system or volume manager. */
    public static boolean isKnown(byte[] head) {
        return Magic.has(head, 510, "U\u00aa")
                || Magic.has(head, 1080, "S\u00ef")
                || Magic.has(head, SECTOR, "LABELONE")
                || Stream.of("XFSB", "LUKS\u00ba\u00be", "hsqs").anyMatch(magic -> Magic.has(head, 0, magic));
    }

    /** The minimum disk size that its partition table implies; 0 without a table. */
    public static long claimedBytes(byte[] start) {
        ByteBuffer head = ByteBuffer.wrap(Arrays.copyOf(start, 2 * SECTOR)).order(ByteOrder.LITTLE_ENDIAN);
        if (Magic.has(start, SECTOR, "EFI PART")) {
            return Math.max(0, (head.getLong(SECTOR + 32) + 1) * SECTOR);
        }
        long end = 0;
        for (int entry = PARTITIONS; entry < 510 && Magic.has(start, 510, "U\u00aa"); entry += 16) {
            int type = head.get(entry + 4) & 0xff;
            // These bytes are code, not a partition table, in the boot sector of a file system.
            if ((head.get(entry) & 0x7f) != 0 || type == GPT_PROTECTIVE) {
                return 0;
            }
            if (type != 0) {
                end = Math.max(
                        end,
                        Integer.toUnsignedLong(head.getInt(entry + 8))
                                + Integer.toUnsignedLong(head.getInt(entry + 12)));
            }
        }
        return end * SECTOR;
    }

    /** Warnings if the image does not look like a complete disk. */
    public static List<Finding> doubts(byte[] head, long length, String name) {
        if (!isKnown(head)) {
            return List.of(Finding.of("image-unrecognised", Verdict.WARNING, Text.of("media.unrecognised", name)));
        }
        long claimed = claimedBytes(head);
        // Some router images are published like this, so it is only a warning.
        return claimed > length
                ? List.of(Finding.of(
                        "image-short",
                        Verdict.WARNING,
                        Text.of("media.partitionsBeyondEnd", name, new Size(claimed), new Size(length))))
                : List.of();
    }
}
