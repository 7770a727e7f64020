package org.virtloom.connection.console.spice.draw;

import java.util.function.IntBinaryOperator;

/** The ways to combine a new pixel with the existing one. */
final class Blending {
    static final int NOT_SOURCE = 1;
    static final int NOT_BRUSH = 2;
    static final int NOT_TARGET = 4;
    static final int PUT = 8;
    private static final int OR = 16;
    private static final int AND = 32;
    private static final int XOR = 64;
    private static final int BLACK = 128;
    private static final int WHITE = 256;
    private static final int INVERT = 512;
    private static final int NOT_RESULT = 1024;

    private Blending() {}
    /** One of SPICE's raster operations. {@code notUpper} and {@code notLower} are the flags that invert each pixel. */
    static IntBinaryOperator operation(int flags, int notUpper, int notLower) {
        int upperBits = (flags & notUpper) == 0 ? 0 : -1;
        int lowerBits = (flags & notLower) == 0 ? 0 : -1;
        int resultBits = (flags & NOT_RESULT) == 0 ? 0 : -1;
        return switch (Integer.lowestOneBit(flags & -PUT)) {
            case PUT -> (upper, lower) -> upper ^ upperBits ^ resultBits;
            case OR -> (upper, lower) -> ((upper ^ upperBits) | (lower ^ lowerBits)) ^ resultBits;
            case AND -> (upper, lower) -> ((upper ^ upperBits) & (lower ^ lowerBits)) ^ resultBits;
            case XOR -> (upper, lower) -> upper ^ upperBits ^ lower ^ lowerBits ^ resultBits;
            case BLACK -> (upper, lower) -> 0;
            case WHITE -> (upper, lower) -> -1;
            case INVERT -> (upper, lower) -> ~lower;
            default -> (upper, lower) -> upper;
        };
    }
    /** One of Windows's 256 operations, whose number is its truth table. */
    static int ternary(int table, int brush, int source, int target) {
        int result = 0;
        for (int row = 0; row < 8; row++) {
            if ((table & (1 << row)) != 0) {
                result |= ((row & 4) != 0 ? brush : ~brush)
                        & ((row & 2) != 0 ? source : ~source)
                        & ((row & 1) != 0 ? target : ~target);
            }
        }
        return result;
    }
    /** Blends a premultiplied pixel over another. {@code strength} is the opacity, up to 255. */
    static int over(int upper, int strength, int lower) {
        int rest = 255 - scale(upper >>> 24, strength);
        int result = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += 8) {
            result |= Math.min(255, scale((upper >> shift) & 0xff, strength) + scale((lower >> shift) & 0xff, rest))
                    << shift;
        }
        return result;
    }
    /** Mixes two pixels. The second has the weight {@code share} / 255. */
    static int mix(int first, int second, int share) {
        int result = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += 8) {
            result |= (scale((first >> shift) & 0xff, 255 - share) + scale((second >> shift) & 0xff, share)) << shift;
        }
        return result;
    }

    private static int scale(int value, int share) {
        return (value * share + 127) / 255;
    }
}
