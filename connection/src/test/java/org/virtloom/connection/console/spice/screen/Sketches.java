package org.virtloom.connection.console.spice.screen;

import java.util.stream.Stream;

/** The drawings that the scripts are made of, on a screen of 8 by 8. */
final class Sketches {
    static final int PUT = 8;
    static final int XOR = 64;

    private Sketches() {}

    static Packet screen() {
        return new Packet(314).ints(0, 8, 8, 32, 1);
    }

    static Packet drawing(int type, int x, int y, int width, int height) {
        return new Packet(type).ints(0).area(x, y, width, height).bytes(0);
    }

    static Packet fill(int y, int width, int colour) {
        return drawing(302, 0, y, width, 1).bytes(1).ints(colour).shorts(PUT).noMask();
    }

    static Packet copy(Packet image, int y, int width, int height) {
        return drawing(304, 0, y, width, height)
                .pointer(image)
                .area(0, 0, width, height)
                .shorts(PUT)
                .bytes(1)
                .noMask();
    }

    static Packet image(int type, int flags) {
        return Packet.part().ints(5, 0).bytes(type, flags).ints(0, 0);
    }
    /** One row of 32-bit pixels, to be cached for later use. */
    static Packet row(int format, int... pixels) {
        return image(0, 1)
                .bytes(format, 4)
                .ints(pixels.length, 1, 4 * pixels.length, 0)
                .ints(pixels);
    }

    static Packet palette() {
        return Packet.part().ints(9, 0).shorts(3).ints(0xa, 0xb, 0xc);
    }

    static String lz(int type, int width, int height, int stride, int topDown, String data) {
        return "20205a4c 00010001" + "%08x%08x%08x%08x%08x".formatted(type, width, height, stride, topDown) + data;
    }

    static Packet lzImage(String lz) {
        return image(101, 0).ints(lz.replace(" ", "").length() / 2).hex(lz);
    }
    /** Each raster operation, on a row of its own. */
    static Packet[] operations() {
        return Stream.of(commonOperations(), windowsOperations())
                .flatMap(Stream::of)
                .toArray(Packet[]::new);
    }

    private static Packet[] commonOperations() {
        return new Packet[] {
            screen(),
            fill(0, 6, 0xf0),
            new Packet(302)
                    .ints(0)
                    .area(0, 0, 8, 1)
                    .bytes(1)
                    .ints(2)
                    .area(1, 0, 2, 1)
                    .area(2, 0, 2, 1)
                    .bytes(1)
                    .ints(0xff)
                    .shorts(XOR)
                    .noMask(),
            drawing(302, 0, 1, 4, 1)
                    .bytes(2)
                    .pointer(row(8, 1, 2))
                    .ints(1, 0)
                    .shorts(PUT)
                    .bytes(1)
                    .ints(0, 0)
                    .pointer(image(0, 0).bytes(2, 4).ints(4, 1, 1, 0).bytes(0x20)),
            copy(row(8, 1, 2, 3), 2, 3, 1),
            drawing(104, 1, 2, 3, 1).ints(0, 2),
            drawing(304, 0, 3, 4, 1)
                    .pointer(image(103, 0))
                    .area(1, 0, 2, 1)
                    .shorts(PUT)
                    .bytes(1)
                    .noMask(),
        };
    }

    private static Packet[] windowsOperations() {
        return new Packet[] {
            fill(4, 3, 0xaa),
            drawing(309, 0, 4, 1, 1)
                    .pointer(row(8, 0xcc))
                    .area(0, 0, 1, 1)
                    .bytes(1)
                    .ints(0xf0)
                    .bytes(0xb8, 1)
                    .noMask(),
            drawing(303, 1, 4, 1, 1)
                    .pointer(row(8, 0xcc))
                    .area(0, 0, 1, 1)
                    .bytes(1)
                    .ints(0xf0)
                    .shorts(32)
                    .bytes(1)
                    .noMask(),
            drawing(308, 2, 4, 1, 1).noMask(),
            drawing(307, 3, 4, 2, 1).noMask(),
            drawing(306, 4, 4, 1, 1).noMask(),
            fill(5, 3, 0xff),
            drawing(312, 0, 5, 2, 1).pointer(row(8, 1, 2)).area(0, 0, 2, 1).ints(2, 2),
            drawing(313, 2, 5, 1, 1).bytes(0, 255).pointer(row(9, 0x80800000)).area(0, 0, 1, 1),
            drawing(310, 0, 6, 8, 1)
                    .pointer(Packet.part().ints(1).bytes(3).ints(2, 0, 96, 112, 96))
                    .bytes(8, 2)
                    .pointer(Packet.part().ints(32, 16))
                    .bytes(1)
                    .ints(7)
                    .shorts(PUT, PUT),
            drawing(311, 0, 7, 8, 1)
                    .pointer(Packet.part()
                            .shorts(1)
                            .bytes(1)
                            .ints(0, 8, 1, -2)
                            .shorts(3, 2)
                            .bytes(0xa0, 0x40))
                    .area(0, 7, 5, 1)
                    .bytes(1)
                    .ints(9)
                    .bytes(1)
                    .ints(4)
                    .shorts(PUT, PUT)
        };
    }
    /** Each kind of image, on a row of its own. */
    static Packet[] images() {
        return new Packet[] {
            screen(),
            copy(image(0, 0).bytes(7, 0).ints(1, 2, 4, 0).hex("010203ff 040506ff"), 0, 1, 2),
            copy(image(0, 0).bytes(4, 5).ints(3, 1, 2).pointer(palette()).hex("2100"), 2, 3, 1),
            copy(image(100, 0).bytes(2).ints(33, 9, 0).hex(lz(5, 5, 1, 5, 1, "01 0102 2001")), 3, 5, 1),
            copy(lzImage(lz(8, 8, 1, 32, 1, "00 010203 e00000")), 4, 8, 1),
            copy(lzImage(lz(6, 1, 2, 2, 0, "01 7c00 001f")), 5, 1, 2),
            new Packet(314).ints(1, 2, 1, 96, 0),
            new Packet(304)
                    .ints(1)
                    .area(0, 0, 1, 1)
                    .bytes(0)
                    .pointer(lzImage(lz(9, 1, 1, 4, 1, "00 000040 00 80")))
                    .area(0, 0, 1, 1)
                    .shorts(PUT)
                    .bytes(1)
                    .noMask(),
            fill(7, 2, 0xff),
            drawing(313, 0, 7, 2, 1)
                    .bytes(2, 255)
                    .pointer(image(104, 0).ints(1))
                    .area(0, 0, 2, 1),
            new Packet(315).ints(1)
        };
    }

    static Packet[] pointers() {
        return new Packet[] {
            new Packet(103)
                    .shorts(3, 4)
                    .bytes(1)
                    .shorts(2)
                    .ints(1, 0)
                    .bytes(0)
                    .shorts(1, 1, 0, 0)
                    .ints(0x80102030),
            new Packet(103)
                    .shorts(3, 4)
                    .bytes(1)
                    .shorts(0)
                    .ints(2, 0)
                    .bytes(1)
                    .shorts(5, 1, 1, 0)
                    .bytes(0x38, 0x48),
            new Packet(105),
            new Packet(103).shorts(5, 6).bytes(1).shorts(4).ints(1, 0).bytes(0).shorts(1, 1, 0, 0)
        };
    }
}
