package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/**
 * What the first bytes of an image say.
 *
 * @param format as libvirt names it; "iso" for a disc, and "raw" for anything without a header
 * @param capacity the size that a guest sees; 0 when only a host can tell
 * @param label a disc's volume label, or empty
 */
public record ImageHeader(String format, long capacity, String label) {
    /** Enough for a disc's first volume descriptor. */
    public static final int LENGTH = 34 << 10;

    private static final int DESCRIPTOR = 32 << 10;
    private static final int SECTOR = 512;
    private static final Map<String, String> ARCHIVES = Map.of(
            "fd377a585a00",
            "xz",
            "1f8b08",
            "gzip",
            "425a68",
            "bzip2",
            "28b52ffd",
            "zstd",
            "504b0304",
            "zip",
            "377abcaf271c",
            "7z");

    public static ImageHeader read(Path file) throws InputException {
        try {
            if (Files.exists(file) && (!Files.isRegularFile(file) || Files.size(file) == 0)) {
                throw new InputException(Text.of("storage.notAFile", file));
            }
            try (InputStream in = Files.newInputStream(file)) {
                return of(in.readNBytes(LENGTH), Files.size(file));
            }
        } catch (IOException e) {
            throw new InputException(UserFiles.about(file, UserFiles.cause(e)));
        }
    }

    /** Refuses what cannot be a disk by itself: an archive, or an image that needs other files. */
    public static ImageHeader of(byte[] start, long length) throws InputException {
        byte[] head = Arrays.copyOf(start, LENGTH);
        ByteBuffer big = ByteBuffer.wrap(head);
        ByteBuffer little = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        if (has(head, 0, "QFI\u00fb")) {
            boolean dataFile = big.getInt(4) >= 3 && (big.getLong(72) & 4) != 0;
            requireAlone(big.getLong(8) == 0 && !dataFile);
            return disk(big.getInt(4) == 1 ? "qcow" : "qcow2", big.getLong(24));
        }
        if (has(head, 0, "QED\0")) {
            requireAlone((little.getLong(16) & 1) == 0);
            return disk("qed", little.getLong(48));
        }
        requireAlone(!has(head, 0, "# Disk DescriptorFile"));
        if (has(head, 0, "KDMV")) {
            requireAlone(!new String(head, ISO_8859_1).contains("parentFileNameHint"));
            return disk("vmdk", little.getLong(12) * SECTOR);
        }
        if (has(head, 64, "\u007f\u0010\u00da\u00be")) {
            return disk("vdi", little.getLong(368));
        }
        if (has(head, 0, "conectix")) {
            return disk("vpc", big.getLong(48));
        }
        if (has(head, 0, "vhdxfile")) {
            throw new InputException(Text.of("media.vhdx"));
        }
        if (isDisc(head)) {
            return new ImageHeader("iso", length, labelIn(head));
        }
        String magic = HexFormat.of().formatHex(head, 0, 8);
        Optional<String> archive = has(head, 257, "ustar")
                ? Optional.of("tar")
                : ARCHIVES.keySet().stream()
                        .filter(magic::startsWith)
                        .map(ARCHIVES::get)
                        .findFirst();
        if (archive.isPresent()) {
            throw new InputException(Text.of("media.archive", archive.get()));
        }
        return disk("raw", length);
    }

    /** Empty for anything but a disc. */
    public static String labelIn(byte[] start) {
        byte[] head = Arrays.copyOf(start, LENGTH);
        return isDisc(head)
                ? new String(head, DESCRIPTOR + 40, 32, ISO_8859_1)
                        .replaceAll("\\p{Cntrl}", " ")
                        .strip()
                : "";
    }

    /** What a pool found. */
    public static ImageHeader of(Volume volume, String label) {
        String format =
                Set.of("qcow2", "qcow", "qed", "vmdk", "vdi", "vpc", "iso").contains(volume.format())
                        ? volume.format()
                        : "raw";
        return new ImageHeader(format, volume.size().capacity(), label);
    }

    public boolean isDisc() {
        return format.equals("iso");
    }

    /** The format that a machine opens it in. */
    public String driverFormat() {
        return isDisc() ? "raw" : format;
    }

    private static boolean isDisc(byte[] head) {
        return has(head, DESCRIPTOR, "\u0001CD001");
    }

    private static ImageHeader disk(String format, long capacity) throws InputException {
        if (capacity <= 0) {
            throw new InputException(Text.of("media.damaged", format));
        }
        return new ImageHeader(format, capacity, "");
    }

    // On the host, the name in such a header would be another file, perhaps one that a guest must not read.
    private static void requireAlone(boolean alone) throws InputException {
        if (!alone) {
            throw new InputException(Text.of("media.needsOthers"));
        }
    }

    private static boolean has(byte[] head, int at, String magic) {
        return new String(head, at, magic.length(), ISO_8859_1).equals(magic);
    }
}
