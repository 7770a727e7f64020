package org.virtloom.connection.console.vnc;

import java.io.IOException;
import java.util.Arrays;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;

/** The ZRLE encoding: tiles of runs and palettes in one zlib stream. */
final class ZrleDecoder implements AutoCloseable {
    private static final int TILE = 64;
    private static final int LARGEST_PACKED_PALETTE = 16;
    private static final int RUNS = 128;

    private final RfbInput in;
    private final ZlibStream stream;
    private final int[] palette = new int[256];
    private final int[] tile = new int[TILE * TILE];
    private int repeated;

    ZrleDecoder(RfbInput in) {
        this.in = in;
        stream = new ZlibStream(in);
    }

    /**
     * With {@code halfColours} only the upper four bits of each colour are set. They are repeated, so that white stays
     * white.
     */
    void decode(Area area, Framebuffer screen, boolean halfColours) throws IOException {
        repeated = halfColours ? 0x0f0f0f : 0;
        RfbInput data = stream.begin(Integer.toUnsignedLong(in.s32()));
        for (int top = area.y(); top < area.bottom(); top += TILE) {
            int height = Math.min(TILE, area.bottom() - top);
            for (int left = area.x(); left < area.right(); left += TILE) {
                int width = Math.min(TILE, area.right() - left);
                readTile(data, width, height);
                screen.put(new Area(left, top, width, height), tile, 0, width);
            }
        }
        stream.end();
    }

    @Override
    public void close() {
        stream.close();
    }

    private void readTile(RfbInput data, int width, int height) throws IOException {
        int kind = data.u8();
        int colours = kind % RUNS;
        colours(data, palette, colours);
        if (kind == 0) {
            colours(data, tile, width * height);
        } else if (kind == 1) {
            Arrays.fill(tile, 0, width * height, palette[0]);
        } else if (kind <= LARGEST_PACKED_PALETTE) {
            packedIndexes(data, width, height, colours == 2 ? 1 : colours <= 4 ? 2 : 4);
        } else if (kind == RUNS || kind > RUNS + 1) {
            if (colours > 0) {
                paletteRuns(data, width * height);
            } else {
                colourRuns(data, width * height);
            }
        } else {
            throw new WireException("a ZRLE tile is of the unknown kind " + kind);
        }
    }

    private void packedIndexes(RfbInput data, int width, int height, int bits) throws IOException {
        byte[] bytes = data.buffer();
        int mask = (1 << bits) - 1;
        for (int y = 0; y < height; y++) {
            int start = data.take((width * bits + 7) / 8);
            for (int x = 0, bit = 0; x < width; x++, bit += bits) {
                tile[y * width + x] = palette[(bytes[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & mask];
            }
        }
    }

    // Most runs in a photograph are one pixel long, so those are taken straight from the buffer.
    private void paletteRuns(RfbInput data, int count) throws IOException {
        byte[] bytes = data.buffer();
        int[] pixels = tile;
        int[] colours = palette;
        int done = 0;
        while (done < count) {
            int start = data.peek();
            int end = start + Math.min(data.available(), count - done);
            int at = start;
            while (at < end && bytes[at] >= 0) {
                pixels[done++] = colours[bytes[at++]];
            }
            data.take(at - start);
            if (at < end) {
                done = run(data, colours[data.u8() - RUNS], done, count);
            }
        }
    }

    private void colourRuns(RfbInput data, int count) throws IOException {
        for (int done = 0; done < count; ) {
            colours(data, palette, 1);
            done = run(data, palette[0], done, count);
        }
    }

    /** Reads the length of a run, paints it, and returns the index after it. */
    private int run(RfbInput data, int colour, int from, int count) throws IOException {
        int end = from + 1;
        for (int more = 0xff; more == 0xff && end <= count; end += more) {
            more = data.u8();
        }
        if (end > count) {
            throw new WireException("a ZRLE run is longer than its tile");
        }
        int[] pixels = tile;
        for (int at = from; at < end; at++) {
            pixels[at] = colour;
        }
        return end;
    }

    private void colours(RfbInput data, int[] into, int count) throws IOException {
        byte[] bytes = data.buffer();
        int lower = repeated;
        for (int index = 0, at = data.take(3 * count); index < count; index++, at += 3) {
            int colour = Picture.rgb(bytes[at + 2], bytes[at + 1], bytes[at]);
            into[index] = colour | ((colour >> 4) & lower);
        }
    }
}
