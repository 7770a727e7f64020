package org.virtloom.connection.console.spice.draw;

import java.util.BitSet;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;

/** Finds the pixels of a path of lines and curves, which is one pixel wide and may be dashed. */
final class Strokes {
    private static final int BEGINS = 1;
    private static final int CLOSES = 8;
    private static final int CURVED = 16;
    private static final int STARTS_WITH_GAP = 4;
    private static final int DASHED = 8;
    private static final int CURVE_STEPS = 32;
    private static final int MOST_STEPS = 1 << 24;
    // Coordinates come in sixteenths of a pixel.
    private static final double UNIT = 16;

    private record Point(double x, double y) {
        Point towards(Point other, double share) {
            return new Point(x + (other.x - x) * share, y + (other.y - y) * share);
        }
    }

    private final Stencil stencil;
    private final BitSet inked = new BitSet();
    private int[] dashes = {};
    private boolean startsWithGap;
    private int dash;
    private int doneOfDash;
    private boolean inGap;
    private long steps;
    private Point start = new Point(0, 0);
    private Point pen = start;

    private Strokes(Stencil stencil) {
        this.stencil = stencil;
    }
    /** Reads a path and its style, and narrows the stencil to it. */
    static void trace(Incoming in, Stencil stencil) throws WireException {
        Strokes strokes = new Strokes(stencil);
        Incoming path = in.at(in.s32());
        strokes.readStyle(in);
        for (int left = path.s32(); left > 0; left--) {
            strokes.segment(path);
        }
        stencil.narrow((x, y) -> strokes.inked.get(stencil.index(x, y)) ? 1 : 0);
    }

    private void readStyle(Incoming in) throws WireException {
        int flags = in.u8();
        if ((flags & DASHED) != 0) {
            startsWithGap = (flags & STARTS_WITH_GAP) != 0;
            dashes = new int[in.u8()];
            Incoming lengths = in.at(in.s32());
            for (int index = 0; index < dashes.length; index++) {
                dashes[index] = (int) Math.max(1, Math.round(lengths.s32() / UNIT));
            }
        }
    }

    private void segment(Incoming path) throws WireException {
        int flags = path.u8();
        int left = path.s32();
        if ((flags & BEGINS) != 0 && left > 0) {
            start = point(path);
            pen = start;
            dash = 0;
            doneOfDash = 0;
            inGap = startsWithGap;
            left--;
        }
        while (left > 0) {
            if ((flags & CURVED) != 0) {
                curve(pen, point(path), point(path), point(path));
                left -= 3;
            } else {
                lineTo(point(path));
                left--;
            }
        }
        if ((flags & CLOSES) != 0) {
            lineTo(start);
        }
    }

    private void curve(Point from, Point first, Point second, Point to) throws WireException {
        for (int step = 1; step <= CURVE_STEPS; step++) {
            double share = (double) step / CURVE_STEPS;
            Point middle = first.towards(second, share);
            lineTo(from.towards(first, share)
                    .towards(middle, share)
                    .towards(middle.towards(second.towards(to, share), share), share));
        }
    }
    // As in Windows, a line leaves out its last pixel.
    private void lineTo(Point end) throws WireException {
        int right = nearest(end.x()) - nearest(pen.x());
        int down = nearest(end.y()) - nearest(pen.y());
        int length = Math.max(Math.abs(right), Math.abs(down));
        steps += length;
        if (steps > MOST_STEPS) {
            throw new WireException("a path is longer than any screen could show");
        }
        for (int step = 0; step < length; step++) {
            int x = nearest(pen.x()) + nearest((double) right * step / length);
            int y = nearest(pen.y()) + nearest((double) down * step / length);
            if (!inGap && stencil.bounds.contains(x, y)) {
                inked.set(stencil.index(x, y));
            }
            if (dashes.length > 0 && ++doneOfDash == dashes[dash]) {
                dash = (dash + 1) % dashes.length;
                doneOfDash = 0;
                inGap = !inGap;
            }
        }
        pen = end;
    }

    private static int nearest(double place) {
        return (int) Math.ceil(place - 0.5);
    }

    private static Point point(Incoming path) throws WireException {
        return new Point(path.s32() / UNIT, path.s32() / UNIT);
    }
}
