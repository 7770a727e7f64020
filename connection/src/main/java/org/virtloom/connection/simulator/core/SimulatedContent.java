package org.virtloom.connection.simulator.core;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** The bytes of a simulated volume. Only small ones are kept, so that a large upload cannot fill the memory. */
public final class SimulatedContent {
    private static final int MOST_KEPT = 16 << 20;

    private final NavigableMap<Long, byte[]> extents = new TreeMap<>();
    private long length;
    private long allocation;

    public void append(byte[] data) {
        allocation += data.length;
        if (allocation <= MOST_KEPT) {
            extents.put(length, data);
        }
        length += data.length;
    }

    public void skip(long hole) {
        length += hole;
    }

    public SimulatedContent part(long offset, long bytes) {
        SimulatedContent part = new SimulatedContent();
        long end = Math.min(offset + bytes, length);
        part.length = Math.max(0, end - offset);
        extents.headMap(end).forEach((at, data) -> {
            if (at + data.length > offset && end > offset) {
                part.extents.put(
                        Math.max(0, at - offset), Arrays.copyOfRange(data, (int) Math.max(0, offset - at), (int)
                                Math.min(data.length, end - at)));
            }
        });
        return part;
    }

    public long length() {
        return length;
    }

    /** Writes into the volume's document what a pool would find in the file. */
    public void describeIn(XmlElement volume) {
        ImageHeader header = header();
        volume.removeChildren("capacity", "allocation");
        volume.add("capacity").setText(Long.toString(header.capacity()));
        volume.add("allocation").setText(Long.toString(allocation));
        new XmlPath("target/format/@type").set(volume, header.format());
    }

    public void replay(Consumer<byte[]> sink) {
        Rules.require(
                allocation <= MOST_KEPT,
                ErrorCode.OPERATION_FAILED,
                "the built-in driver keeps no more than 16 MiB of a volume");
        long position = 0;
        for (Map.Entry<Long, byte[]> extent : extents.entrySet()) {
            replayHole(sink, extent.getKey() - position);
            sink.accept(extent.getValue());
            position = extent.getKey() + extent.getValue().length;
        }
        replayHole(sink, length - position);
    }

    private static void replayHole(Consumer<byte[]> sink, long length) {
        if (sink instanceof SparseSink sparse) {
            sparse.hole(length);
            return;
        }
        for (long left = length; left > 0; left -= MOST_KEPT) {
            sink.accept(new byte[(int) Math.min(left, MOST_KEPT)]);
        }
    }

    private ImageHeader header() {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        part(0, ImageHeader.LENGTH).replay(start::writeBytes);
        byte[] head = Arrays.copyOf(start.toByteArray(), ImageHeader.LENGTH);
        // A pool also recognizes an overlay, which ImageHeader rejects.
        if (new String(head, 0, 4, StandardCharsets.ISO_8859_1).equals("QFI\u00fb") && length >= 32) {
            return new ImageHeader("qcow2", ByteBuffer.wrap(head).getLong(24), "");
        }
        try {
            return ImageHeader.of(head, length);
        } catch (InputException unknownToLibvirt) {
            return new ImageHeader("raw", length, "");
        }
    }
}
