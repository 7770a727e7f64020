package org.virtloom.connection.console.spice.draw;

import java.nio.ByteBuffer;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;

/** Reads a text, which arrives as one small bitmap for each glyph. */
final class Glyphs {
    private static final int ONE_BIT = 1;
    private static final int FOUR_BITS = 2;
    private static final int TOP_DOWN = 8;

    private Glyphs() {}
    /** How much of each pixel of the stencil the letters cover, up to 255. */
    static Paint coverage(Incoming text, Stencil stencil) throws WireException {
        int count = text.u16();
        int flags = text.u8();
        int bits = (flags & ONE_BIT) != 0 ? 1 : (flags & FOUR_BITS) != 0 ? 4 : 8;
        int full = (1 << bits) - 1;
        byte[] covered = new byte[stencil.bounds.width() * stencil.bounds.height()];
        for (int left = count; left > 0; left--) {
            int penX = Stencil.coordinate(text);
            int penY = Stencil.coordinate(text);
            Area glyph =
                    new Area(penX + Stencil.coordinate(text), penY + Stencil.coordinate(text), text.u16(), text.u16());
            int stride = (glyph.width() * bits + 7) / 8;
            ByteBuffer rows = text.view((long) stride * glyph.height());
            Area seen = glyph.intersection(stencil.bounds);
            for (int y = seen.y(); y < seen.bottom(); y++) {
                int row = (flags & TOP_DOWN) != 0 ? y - glyph.y() : glyph.bottom() - 1 - y;
                for (int x = seen.x(); x < seen.right(); x++) {
                    int bit = (x - glyph.x()) * bits;
                    int level = (rows.get(row * stride + bit / 8) >> (8 - bits - bit % 8)) & full;
                    int at = stencil.index(x, y);
                    covered[at] = (byte) Math.max(covered[at] & 0xff, level * 255 / full);
                }
            }
        }
        return (x, y) -> covered[stencil.index(x, y)] & 0xff;
    }
}
