package org.virtloom.connection.console.vnc;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;

/** The Tight encoding, without JPEG, which a server sends only when asked. */
final class TightDecoder implements AutoCloseable {
    private static final int STREAMS = 4;
    private static final int FILL = 8;
    private static final int HAS_FILTER = 4;
    private static final int PALETTE = 1;
    private static final int GRADIENT = 2;
    private static final int SHORTEST_PACKED = 12;

    private final RfbInput in;
    private final List<ZlibStream> streams;
    private final int[] palette = new int[256];

    TightDecoder(RfbInput in) {
        this.in = in;
        streams = Stream.generate(() -> new ZlibStream(in)).limit(STREAMS).toList();
    }

    void decode(Area area, Framebuffer screen, int[] row) throws IOException {
        int control = in.u8();
        for (int stream = 0; stream < STREAMS; stream++) {
            if ((control & (1 << stream)) != 0) {
                streams.get(stream).restart();
            }
        }
        int method = control >> 4;
        if (method > FILL) {
            throw new WireException("a Tight rectangle uses method " + method + ", which was not asked for");
        }
        if (method == FILL) {
            Arrays.fill(row, 0, area.width(), colour());
            for (int y = area.y(); y < area.bottom(); y++) {
                screen.putRow(area.x(), y, row, 0, area.width());
            }
        } else {
            filtered(area, screen, row, (method & HAS_FILTER) == 0 ? 0 : in.u8(), streams.get(method % STREAMS));
        }
    }

    @Override
    public void close() {
        streams.forEach(ZlibStream::close);
    }

    private void filtered(Area area, Framebuffer screen, int[] row, int filter, ZlibStream stream) throws IOException {
        if (filter > GRADIENT) {
            throw new WireException("a Tight rectangle uses the unknown filter " + filter);
        }
        int colours = filter == PALETTE ? in.u8() + 1 : 0;
        for (int index = 0; index < colours; index++) {
            palette[index] = colour();
        }
        int width = area.width();
        int rowBytes = colours == 0 ? 3 * width : colours == 2 ? (width + 7) / 8 : width;
        boolean packed = rowBytes * area.height() >= SHORTEST_PACKED;
        RfbInput data = packed ? stream.begin(compactLength()) : in;
        if (filter == GRADIENT) {
            Arrays.fill(row, 0, width, 0);
        }
        for (int y = area.y(); y < area.bottom(); y++) {
            int start = data.take(rowBytes);
            if (filter == GRADIENT) {
                gradientRow(data.buffer(), start, row, width);
            } else if (colours == 0) {
                trueColourRow(data.buffer(), start, row, width);
            } else if (colours == 2) {
                twoColourRow(data.buffer(), start, row, width);
            } else {
                paletteRow(data.buffer(), start, row, width);
            }
            screen.putRow(area.x(), y, row, 0, width);
        }
        if (packed) {
            stream.end();
        }
    }

    private static void trueColourRow(byte[] bytes, int start, int[] row, int width) {
        for (int x = 0, at = start; x < width; x++, at += 3) {
            row[x] = Picture.rgb(bytes[at], bytes[at + 1], bytes[at + 2]);
        }
    }

    private void twoColourRow(byte[] bytes, int start, int[] row, int width) {
        int[] colours = palette;
        for (int x = 0; x < width; x++) {
            row[x] = colours[(bytes[start + (x >> 3)] >> (~x & 7)) & 1];
        }
    }

    private void paletteRow(byte[] bytes, int start, int[] row, int width) {
        int[] colours = palette;
        for (int x = 0; x < width; x++) {
            row[x] = colours[bytes[start + x] & 0xff];
        }
    }

    // Each channel is sent as its difference from (left + above - above left). On entry, {@code row} holds the row
    // above.
    private static void gradientRow(byte[] bytes, int start, int[] row, int width) {
        int left = 0;
        int aboveLeft = 0;
        for (int x = 0, at = start; x < width; x++) {
            int above = row[x];
            int pixel = Picture.OPAQUE;
            for (int shift = 16; shift >= 0; shift -= 8) {
                int guess = ((left >> shift) & 0xff) + ((above >> shift) & 0xff) - ((aboveLeft >> shift) & 0xff);
                pixel |= ((Math.max(0, Math.min(0xff, guess)) + bytes[at++]) & 0xff) << shift;
            }
            row[x] = pixel;
            left = pixel;
            aboveLeft = above;
        }
    }

    private int colour() throws IOException {
        int at = in.take(3);
        return Picture.rgb(in.buffer()[at], in.buffer()[at + 1], in.buffer()[at + 2]);
    }

    private int compactLength() throws IOException {
        int first = in.u8();
        int second = first < 0x80 ? 0 : in.u8();
        int third = second < 0x80 ? 0 : in.u8();
        return (first & 0x7f) | (second & 0x7f) << 7 | third << 14;
    }
}
