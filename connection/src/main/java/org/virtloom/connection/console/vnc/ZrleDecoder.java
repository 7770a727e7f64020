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

    ZrleDecoder(RfbInput in) {
        this.in = in;
        stream = new ZlibStream(in);
    }

    void decode(Area area, Framebuffer screen) throws IOException {
        RfbInput data = stream.begin(Integer.toUnsignedLong(in.s32()));
        for (int top = area.y(); top < area.bottom(); top += TILE) {
            int height = Math.min(TILE, area.bottom() - top);
            for (int left = area.x(); left < area.right(); left += TILE) {
                int width = Math.min(TILE, area.right() - left);
                readTile(data, width, height);
                for (int y = 0; y < height; y++) {
                    screen.putRow(left, top + y, tile, y * width, width);
                }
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
            runs(data, width * height, colours > 0);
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

    private void runs(RfbInput data, int count, boolean indexed) throws IOException {
        int done = 0;
        while (done < count) {
            int index = indexed ? data.u8() : RUNS;
            if (!indexed) {
                colours(data, palette, 1);
            }
            int length = 1;
            int more = index < RUNS ? 0 : 0xff;
            while (more == 0xff && length <= count) {
                more = data.u8();
                length += more;
            }
            if (length > count - done) {
                throw new WireException("a ZRLE run is longer than its tile");
            }
            Arrays.fill(tile, done, done + length, palette[index % RUNS]);
            done += length;
        }
    }

    private static void colours(RfbInput data, int[] into, int count) throws IOException {
        byte[] bytes = data.buffer();
        for (int index = 0, at = data.take(3 * count); index < count; index++, at += 3) {
            into[index] = Picture.rgb(bytes[at + 2], bytes[at + 1], bytes[at]);
        }
    }
}
