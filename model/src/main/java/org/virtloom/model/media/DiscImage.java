package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes a few small files as an ISO 9660 image. Their real names are in a Joliet directory, which every system reads.
 */
public final class DiscImage {
    private static final int SECTOR = 2048;
    private static final int DESCRIPTORS = 16;
    /** The ISO 9660 and Joliet trees each have a path table in both byte orders, followed by the root directory. */
    private static final int TREES = 19;

    private static final int TREE_SECTORS = 3;
    private static final int FILES = TREES + 2 * TREE_SECTORS;
    /** Linux reads ahead, and some versions fail at the end of a short disc. */
    private static final int PADDING = 32;

    private final NavigableMap<String, byte[]> files;
    private final int sectors;
    private final ByteBuffer image;

    private DiscImage(Map<String, byte[]> files) {
        this.files = new TreeMap<>(files);
        sectors = FILES + files.values().stream().mapToInt(DiscImage::sectorsOf).sum() + PADDING;
        image = ByteBuffer.allocate(sectors * SECTOR);
    }

    /** The files' entries must fit into one sector, which about twenty do. */
    public static byte[] of(String label, Map<String, byte[]> files) {
        DiscImage disc = new DiscImage(files);
        disc.tree(label, false);
        disc.tree(label, true);
        disc.image.position((DESCRIPTORS + 2) * SECTOR).put((byte) 0xff).put("CD001\u0001".getBytes(US_ASCII));
        return disc.image.array();
    }

    private void tree(String label, boolean joliet) {
        int tables = TREES + (joliet ? TREE_SECTORS : 0);
        int root = tables + 2;
        descriptor(label, joliet, tables, root);
        image.position(tables * SECTOR)
                .put(new byte[] {1, 0})
                .putInt(Integer.reverseBytes(root))
                .putShort(Short.reverseBytes((short) 1));
        image.position((tables + 1) * SECTOR)
                .put(new byte[] {1, 0})
                .putInt(root)
                .putShort((short) 1);
        image.position(root * SECTOR);
        entry(new byte[] {0}, root, SECTOR, true);
        entry(new byte[] {1}, root, SECTOR, true);
        int sector = FILES;
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            String plain = file.getKey().toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_") + ".;1";
            entry(
                    joliet ? file.getKey().getBytes(StandardCharsets.UTF_16BE) : plain.getBytes(US_ASCII),
                    sector,
                    file.getValue().length,
                    false);
            image.put(sector * SECTOR, file.getValue());
            sector += sectorsOf(file.getValue());
        }
        if (image.position() > (root + 1) * SECTOR) {
            throw new IllegalArgumentException("too many files for one directory sector");
        }
    }

    private void descriptor(String label, boolean joliet, int tables, int root) {
        int start = (DESCRIPTORS + (joliet ? 1 : 0)) * SECTOR;
        Charset charset = joliet ? StandardCharsets.UTF_16BE : US_ASCII;
        image.position(start).put((byte) (joliet ? 2 : 1)).put("CD001\u0001".getBytes(US_ASCII));
        text(start + 8, 32, "", charset);
        text(start + 40, 32, label, charset);
        image.position(start + 80);
        bothOrders(sectors);
        if (joliet) {
            image.put("%/E".getBytes(US_ASCII));
        }
        image.position(start + 120);
        // The volume set size, the volume sequence number, and the sector size.
        IntStream.of(1, 1, SECTOR).forEach(this::bothOrdersShort);
        bothOrders(10);
        image.putInt(Integer.reverseBytes(tables)).putInt(0).putInt(tables + 1).putInt(0);
        entry(new byte[] {0}, root, SECTOR, true);
        text(start + 190, 622, "", charset);
        // Four dates, all unspecified.
        image.put(start + 813, (("0".repeat(16) + "\0").repeat(4) + "\u0001").getBytes(US_ASCII));
    }

    private void entry(byte[] name, int sector, int length, boolean directory) {
        int size = 33 + name.length + (name.length + 1) % 2;
        int end = image.position() + size;
        image.put((byte) size).put((byte) 0);
        bothOrders(sector);
        bothOrders(length);
        // The date, 1 January 2000, followed by the flags.
        image.put(new byte[] {100, 1, 1, 0, 0, 0, 0, (byte) (directory ? 2 : 0), 0, 0});
        bothOrdersShort(1);
        image.put((byte) name.length).put(name).position(end);
    }

    private void text(int at, int length, String text, Charset charset) {
        image.put(at, (text + " ".repeat(length)).getBytes(charset), 0, length);
    }

    private void bothOrders(int value) {
        image.putInt(Integer.reverseBytes(value)).putInt(value);
    }

    private void bothOrdersShort(int value) {
        image.putShort(Short.reverseBytes((short) value)).putShort((short) value);
    }

    private static int sectorsOf(byte[] content) {
        return (content.length + SECTOR - 1) / SECTOR;
    }
}
