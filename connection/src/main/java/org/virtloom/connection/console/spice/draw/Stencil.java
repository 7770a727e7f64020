package org.virtloom.connection.console.spice.draw;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;

/** The pixels of a surface that one drawing may change: its box, limited by its clip and its mask. */
final class Stencil {
    private static final int FARTHEST = 1 << 24;
    private static final int MOST_RECTANGLES = 1 << 16;
    /** A horizontal run of pixels, from {@code left} (inclusive) to {@code right} (exclusive). */
    interface Run {
        void take(int y, int left, int right);
    }
    /** The box as the server gave it. */
    final Area box;
    /** The part of it that is on the surface. */
    final Area bounds;
    // One bit for each pixel of the bounds, row by row. Null for the usual case that a drawing fills its box.
    private @Nullable BitSet open;

    Stencil(Incoming in, Raster surface) throws WireException {
        box = rectangle(in);
        bounds = box.intersection(surface.bounds());
        if (in.u8() != 0) {
            int count = in.s32();
            if (count < 0 || count > MOST_RECTANGLES) {
                throw new WireException("a clip has " + count + " rectangles");
            }
            BitSet clip = new BitSet();
            for (int left = count; left > 0; left--) {
                Area part = rectangle(in).intersection(bounds);
                for (int y = part.y(); y < part.bottom(); y++) {
                    clip.set(index(part.x(), y), index(part.right(), y));
                }
            }
            open = clip;
        }
    }

    static Area rectangle(Incoming in) throws WireException {
        int top = coordinate(in);
        int left = coordinate(in);
        int bottom = coordinate(in);
        int right = coordinate(in);
        return new Area(left, top, Math.max(0, right - left), Math.max(0, bottom - top));
    }
    /** Reads a coordinate, and checks that it is small enough to be added to others without overflow. */
    static int coordinate(Incoming in) throws WireException {
        int value = in.s32();
        if (value < -FARTHEST || value > FARTHEST) {
            throw new WireException("a drawing lies at " + value);
        }
        return value;
    }
    /** Leaves only the pixels for which {@code kept} is not 0. */
    void narrow(Paint kept) {
        BitSet left = new BitSet();
        forEachRun((y, from, to) -> {
            for (int x = from; x < to; x++) {
                left.set(index(x, y), kept.at(x, y) != 0);
            }
        });
        open = left;
    }

    void forEachRun(Run run) {
        BitSet bits = open;
        for (int y = bounds.y(); y < bounds.bottom(); y++) {
            if (bits == null) {
                run.take(y, bounds.x(), bounds.right());
            } else {
                BitSet row = bits.get(index(bounds.x(), y), index(bounds.right(), y));
                for (int from = row.nextSetBit(0); from >= 0; from = row.nextSetBit(row.nextClearBit(from))) {
                    run.take(y, bounds.x() + from, bounds.x() + row.nextClearBit(from));
                }
            }
        }
    }
    /** The number of a pixel within the bounds. */
    int index(int x, int y) {
        return (y - bounds.y()) * bounds.width() + x - bounds.x();
    }
}
