package org.virtloom.connection.console.spice.draw;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;

/** The ways in which a bitmap's row holds its pixels, in the order of SPICE's numbers from 1. */
enum PixelLayout {
    LOW_BIT_FIRST(1),
    HIGH_BIT_FIRST(1),
    LOW_NIBBLE_FIRST(4),
    HIGH_NIBBLE_FIRST(4),
    INDEXED(8),
    RGB_555(16),
    RGB(24),
    PADDED_RGB(32),
    ARGB(32),
    ALPHA(8);
    final int bits;

    PixelLayout(int bits) {
        this.bits = bits;
    }

    static PixelLayout numbered(int number) throws WireException {
        if (number < 1 || number > values().length) {
            throw new WireException("there is no bitmap format " + number);
        }
        return values()[number - 1];
    }

    static int from555(int pixel) {
        return Picture.OPAQUE | widen(pixel >> 10, 5) << 16 | widen(pixel >> 5, 5) << 8 | widen(pixel, 5);
    }

    static int from565(int pixel) {
        return Picture.OPAQUE | widen(pixel >> 11, 5) << 16 | widen(pixel >> 5, 6) << 8 | widen(pixel, 5);
    }

    boolean hasAlpha() {
        return this == ARGB || this == ALPHA;
    }

    boolean hasPalette() {
        return bits <= Byte.SIZE && this != ALPHA;
    }

    int rowBytes(int width) {
        return (width * bits + 7) / 8;
    }
    /** Reads the row that begins at {@code start}. A palette has an entry for every index. */
    void unpack(ByteBuffer data, int start, int[] palette, int[] into, int offset, int width) {
        if (bits == Integer.SIZE) {
            data.slice(start, width * Integer.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asIntBuffer()
                    .get(into, offset, width);
            if (this == PADDED_RGB) {
                for (int at = offset; at < offset + width; at++) {
                    into[at] |= Picture.OPAQUE;
                }
            }
            return;
        }
        for (int x = 0; x < width; x++) {
            int at = start + x * bits / 8;
            int first = data.get(at) & 0xff;
            into[offset + x] = switch (this) {
                case LOW_BIT_FIRST -> palette[(first >> (x % 8)) & 1];
                case HIGH_BIT_FIRST -> palette[(first >> (7 - x % 8)) & 1];
                case LOW_NIBBLE_FIRST -> palette[(first >> (x % 2 * 4)) & 15];
                case HIGH_NIBBLE_FIRST -> palette[(first >> (4 - x % 2 * 4)) & 15];
                case INDEXED -> palette[first];
                case RGB_555 -> from555(first | data.get(at + 1) << 8);
                case ALPHA -> first << 24;
                default -> Picture.rgb(data.get(at + 2), data.get(at + 1), data.get(at));
            };
        }
    }

    private static int widen(int value, int bits) {
        int part = value & ((1 << bits) - 1);
        return part << (8 - bits) | part >> (2 * bits - 8);
    }
}
