package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/**
 * What the first bytes of an image say.
 *
 * @param format as libvirt names it; "iso" for a disc, and "raw" for anything without a header
 * @param capacity the size that a guest sees; 0 when it is not known yet
 * @param label a disc's volume label, or empty
 */
public record ImageHeader(String format, long capacity, String label) {
    /** Enough for a disc's first volume descriptor. */
    public static final int LENGTH = 34 << 10;

    /** A fixed VHD is a raw disk followed by a footer of this size. */
    public static final int FOOTER = 512;

    private static final int DESCRIPTOR = 32 << 10;
    private static final int SECTOR = 512;
    private static final int VHD_FIXED = 2;
    private static final int VHD_DIFFERENCING = 4;
    private static final int VDI_FIXED = 2;
    private static final Pattern WHOLE_VMDK =
            Pattern.compile("createType\\s*=\\s*\"(monolithicSparse|streamOptimized)\"");
    private static final Pattern VMDK_DESCRIPTOR = Pattern.compile("# Disk DescriptorFile|(?m:^createType\\s*=)");

    public static ImageHeader of(byte[] start, long length) throws InputException {
        return of(start, length, "FILE");
    }

    /**
     * Rejects a file that cannot be a disk by itself: an archive, or an image that needs other files.
     *
     * @param file the file name to use in the suggested command
     */
    public static ImageHeader of(byte[] start, long length, String file) throws InputException {
        byte[] head = Arrays.copyOf(start, LENGTH);
        ByteBuffer big = ByteBuffer.wrap(head);
        ByteBuffer little = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        String text = new String(head, ISO_8859_1);
        if (Magic.has(head, 0, "QFI\u00fb")) {
            boolean dataFile = big.getInt(4) >= 3 && (big.getLong(72) & 4) != 0;
            return disk(big.getInt(4) == 1 ? "qcow" : "qcow2", big.getLong(24), big.getLong(8) == 0 && !dataFile, file);
        }
        if (Magic.has(head, 0, "QED\0")) {
            return disk("qed", little.getLong(48), (little.getLong(16) & 1) == 0, file);
        }
        if (Magic.has(head, 0, "KDMV")) {
            // A VMDK without its own descriptor is one extent of a disk that is split into several files.
            boolean alone = WHOLE_VMDK.matcher(text).find() && !text.contains("parentFileNameHint");
            return disk("vmdk", little.getLong(12) * SECTOR, alone, file);
        }
        // The second and third tests detect ESXi snapshot files.
        if (VMDK_DESCRIPTOR
                        .matcher(text)
                        .region(0, Math.max(0, (text + '\0').indexOf('\0')))
                        .find()
                || Magic.has(head, 0, "COWD")
                || Magic.has(head, 0, "\u00be\u00ba\u00fe\u00ca\0\0\0\0")) {
            throw UnusableFiles.needingOthers("vmdk", file);
        }
        if (Magic.has(head, 64, "\u007f\u0010\u00da\u00be")) {
            return disk("vdi", little.getLong(368), little.getInt(76) <= VDI_FIXED, file);
        }
        if (Magic.has(head, 0, "conectix")) {
            return disk("vpc", big.getLong(48), big.getInt(60) != VHD_DIFFERENCING, file);
        }
        // An archive whose first member is a disc can have the disc's signature at the same offset.
        UnusableFiles.refuse(head, file);
        if (isDisc(head) || Magic.has(head, DESCRIPTOR, "\0BEA01")) {
            return new ImageHeader("iso", length, labelIn(head));
        }
        return disk("raw", length, true, file);
    }

    /** The volume label of a disc; empty for any other image. */
    public static String labelIn(byte[] start) {
        byte[] head = Arrays.copyOf(start, LENGTH);
        return isDisc(head)
                ? new String(head, DESCRIPTOR + 40, 32, ISO_8859_1)
                        .replaceAll("\\p{Cntrl}", " ")
                        .strip()
                : "";
    }

    /** The header as a storage pool detected it. */
    public static ImageHeader of(Volume volume, String label) {
        String format =
                Set.of("qcow2", "qcow", "qed", "vmdk", "vdi", "vpc", "iso").contains(volume.format())
                        ? volume.format()
                        : "raw";
        return new ImageHeader(format, volume.size().capacity(), label);
    }

    /** The common name of a format. */
    public static String nameOf(String format) {
        return Map.of("vmdk", "VMDK", "vdi", "VDI", "vpc", "VHD", "iso", "ISO").getOrDefault(format, format);
    }

    /** Detects the formats that look like raw, and have their signature only in the last {@link #FOOTER} bytes. */
    public ImageHeader endingIn(byte[] footer, String file) throws InputException {
        if (!format.equals("raw") || footer.length < FOOTER) {
            return this;
        }
        if (Magic.has(footer, 0, "koly")) {
            throw UnusableFiles.foreign("DMG", "dmg", file);
        }
        if (!Magic.has(footer, 0, "conectix")) {
            return this;
        }
        ByteBuffer big = ByteBuffer.wrap(footer);
        if (big.getInt(60) != VHD_FIXED || big.getLong(48) > capacity - FOOTER) {
            throw new InputException(Text.of("media.damaged", nameOf("vpc")));
        }
        return disk("vpc", capacity - FOOTER, true, file);
    }

    public boolean isDisc() {
        return format.equals("iso");
    }

    /** Whether it is another hypervisor's format, which QEMU writes badly or not at all. */
    public boolean isForeign() {
        return Set.of("vmdk", "vdi", "vpc").contains(format);
    }

    /** The format that a machine opens it in. */
    public String driverFormat() {
        return isDisc() ? "raw" : format;
    }

    private static boolean isDisc(byte[] head) {
        return Magic.has(head, DESCRIPTOR, "\u0001CD001");
    }

    private static ImageHeader disk(String format, long capacity, boolean alone, String file) throws InputException {
        if (!alone) {
            throw UnusableFiles.needingOthers(format, file);
        }
        if (capacity <= 0) {
            throw new InputException(Text.of("media.damaged", nameOf(format)));
        }
        return new ImageHeader(format, capacity, "");
    }
}
