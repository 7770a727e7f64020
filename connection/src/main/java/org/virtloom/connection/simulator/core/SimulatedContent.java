package org.virtloom.connection.simulator.core;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.SparseSink;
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

    public SimulatedContent first(long bytes) {
        SimulatedContent start = new SimulatedContent();
        start.length = Math.min(bytes, length);
        extents.headMap(start.length)
                .forEach((at, data) ->
                        start.extents.put(at, Arrays.copyOf(data, (int) Math.min(data.length, start.length - at))));
        return start;
    }

    public long length() {
        return length;
    }

    public long allocation() {
        return allocation;
    }

    /** Writes into the volume's document what a pool would find in the file. */
    public void describeIn(XmlElement volume) {
        boolean qcow2 = holds(0, "QFI\u00fb") && length >= 32;
        volume.removeChildren("capacity", "allocation");
        volume.add("capacity")
                .setText(Long.toString(qcow2 ? ByteBuffer.wrap(read(24, 8)).getLong() : length));
        volume.add("allocation").setText(Long.toString(allocation));
        new XmlPath("target/format/@type").set(volume, qcow2 ? "qcow2" : holds(32_769, "CD001") ? "iso" : "raw");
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

    private boolean holds(long offset, String magic) {
        return new String(read(offset, magic.length()), StandardCharsets.ISO_8859_1).equals(magic);
    }

    private byte[] read(long offset, int count) {
        Map.Entry<Long, byte[]> extent = extents.floorEntry(offset);
        if (extent == null || offset - extent.getKey() > extent.getValue().length) {
            return new byte[count];
        }
        int from = (int) (offset - extent.getKey());
        return Arrays.copyOfRange(extent.getValue(), from, from + count);
    }
}
