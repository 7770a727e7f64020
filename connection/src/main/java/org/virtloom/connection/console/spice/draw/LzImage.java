package org.virtloom.connection.console.spice.draw;

import java.nio.ByteBuffer;
import java.util.function.IntFunction;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;

/** SPICE's own LZ compression. It counts in units: a pixel, or a byte of palette indices. */
final class LzImage {
    private static final int MAGIC = 0x20205a4c;
    private static final int VERSION = 0x10001;
    private static final int ALPHA_ONLY = 10;
    private static final int ALPHA_BYTES = 11;
    private static final int FIRST_MATCH = 32;
    private static final int LONG_MATCH = 7;
    private static final int FAR = 8191;
    private static final int MOST_UNITS_PER_BYTE = 256;
    // Use the array directly: the bounds checks of a buffer would double the time to decode a photograph.
    private final byte[] data;
    private final int limit;
    private int position;

    private LzImage(ByteBuffer bytes) {
        data = bytes.array();
        position = bytes.arrayOffset();
        limit = position + bytes.limit();
    }
    /** {@code memory} returns an array with at least the given number of pixels. */
    static Raster decode(ByteBuffer data, int[] palette, IntFunction<int[]> memory) throws WireException {
        return new LzImage(data).read(palette, memory);
    }

    private Raster read(int[] palette, IntFunction<int[]> memory) throws WireException {
        if (word() != MAGIC || word() != VERSION) {
            throw damaged("has an unknown header");
        }
        int type = word();
        PixelLayout layout = type == ALPHA_ONLY || type == ALPHA_BYTES ? PixelLayout.ALPHA : PixelLayout.numbered(type);
        int width = word();
        int height = word();
        int stride = word();
        boolean topDown = word() != 0;
        int area = Raster.area(width, height);
        long units = layout.hasPalette() ? (long) stride * height : area;
        if (units > (long) MOST_UNITS_PER_BYTE * (limit - position)
                || (layout.hasPalette()
                        && (stride < layout.rowBytes(width) || stride > layout.rowBytes(width) + Long.BYTES))) {
            throw damaged("does not have the size that it claims");
        }
        int[] pixels = memory.apply(area);
        if (layout.hasPalette()) {
            int[] indices = expand(layout, new int[(int) units], (int) units);
            ByteBuffer row = ByteBuffer.allocate(stride);
            for (int y = 0; y < height; y++) {
                for (int at = 0; at < stride; at++) {
                    row.put(at, (byte) indices[y * stride + at]);
                }
                layout.unpack(row, 0, palette, pixels, y * width, width);
            }
        } else {
            expand(layout, pixels, area);
        }
        if (layout == PixelLayout.ARGB) {
            int[] alpha = expand(PixelLayout.ALPHA, new int[area], area);
            for (int at = 0; at < area; at++) {
                pixels[at] = (pixels[at] & ~Picture.OPAQUE) | alpha[at];
            }
        }
        if (!topDown) {
            turnOver(pixels, width, height);
        }
        return new Raster(width, height, pixels, layout.hasAlpha());
    }

    private int[] expand(PixelLayout layout, int[] units, int count) throws WireException {
        int shortestMatch = layout.bits <= 8 ? 3 : layout.bits == 16 ? 2 : 1;
        int done = 0;
        while (done < count) {
            int control = next();
            if (control < FIRST_MATCH) {
                int end = fitting(done, control + 1, count);
                literals(layout, units, done, end);
                done = end;
            } else {
                int end = fitting(done, matchLength(control) + shortestMatch, count);
                int distance = distance(control);
                if (distance > done) {
                    throw damaged("refers to what lies before it");
                }
                // A match may overlap its own output, so each step copies only what is already decoded.
                for (int from = done - distance; done < end; ) {
                    int part = Math.min(done - from, end - done);
                    System.arraycopy(units, from, units, done, part);
                    done += part;
                }
            }
        }
        return units;
    }

    private long matchLength(int control) throws WireException {
        long length = (control >> 5) - 1L;
        if (control >> 5 == LONG_MATCH) {
            int more;
            do {
                more = next();
                length += more;
            } while (more == 0xff);
        }
        return length;
    }

    private int distance(int control) throws WireException {
        int near = (control & 31) << 8 | next();
        return 1 + (near == FAR ? FAR + (next() << 8 | next()) : near);
    }

    private void literals(PixelLayout layout, int[] units, int from, int to) throws WireException {
        if (layout.bits > Short.SIZE) {
            byte[] bytes = data;
            for (int unit = from, at = take(3 * (to - from)); unit < to; unit++, at += 3) {
                units[unit] = Picture.OPAQUE
                        | (bytes[at + 2] & 0xff) << 16
                        | (bytes[at + 1] & 0xff) << 8
                        | (bytes[at] & 0xff);
            }
            return;
        }
        for (int unit = from; unit < to; unit++) {
            units[unit] = layout == PixelLayout.RGB_555
                    ? PixelLayout.from555(next() << 8 | next())
                    : layout == PixelLayout.ALPHA ? next() << 24 : next();
        }
    }

    private int word() throws WireException {
        return next() << 24 | next() << 16 | next() << 8 | next();
    }

    private int next() throws WireException {
        return data[take(1)] & 0xff;
    }

    private int take(int count) throws WireException {
        if (count > limit - position) {
            throw damaged("is cut short");
        }
        position += count;
        return position - count;
    }

    private static WireException damaged(String how) {
        return new WireException("an LZ image " + how);
    }

    private static int fitting(int done, long more, int count) throws WireException {
        if (done + more > count) {
            throw damaged("holds more pixels than it claims");
        }
        return (int) (done + more);
    }

    private static void turnOver(int[] pixels, int width, int height) {
        int[] row = new int[width];
        for (int top = 0, bottom = height - 1; top < bottom; top++, bottom--) {
            System.arraycopy(pixels, top * width, row, 0, width);
            System.arraycopy(pixels, bottom * width, pixels, top * width, width);
            System.arraycopy(row, 0, pixels, bottom * width, width);
        }
    }
}
