package org.virtloom.model.console;

/** A still image, as rows of ARGB pixels. */
public final class Picture {
    public static final int OPAQUE = 0xff00_0000;
    private static final int LONGEST_SIDE = 8192;
    private static final int MOST_PIXELS = 1 << 24;

    private final int width;
    private final int height;
    private final int[] pixels;

    public Picture(int width, int height, int[] pixels) {
        this.width = width;
        this.height = height;
        this.pixels = pixels;
    }

    /** Whether this is a plausible screen size. A size from a guest is checked before memory is allocated for it. */
    public static boolean isSane(int width, int height) {
        return width > 0
                && height > 0
                && width <= LONGEST_SIDE
                && height <= LONGEST_SIDE
                && width * height <= MOST_PIXELS;
    }

    public static int rgb(byte red, byte green, byte blue) {
        return OPAQUE | (red & 0xff) << 16 | (green & 0xff) << 8 | (blue & 0xff);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Returns the array itself, not a copy. */
    public int[] pixels() {
        return pixels;
    }

    /** Averages blocks of pixels until the picture fits a width, which keeps thin text from breaking up. */
    public Picture shrunkTo(int widest) {
        int block = Math.min(height, (width + widest - 1) / widest);
        int columns = width / block;
        int[] small = new int[columns * (height / block)];
        for (int index = 0; index < small.length; index++) {
            small[index] = average(index % columns * block, index / columns * block, block);
        }
        return new Picture(columns, height / block, small);
    }

    private int average(int left, int top, int block) {
        int red = 0;
        int green = 0;
        int blue = 0;
        for (int y = top; y < top + block; y++) {
            for (int x = left; x < left + block; x++) {
                int pixel = pixels[y * width + x];
                red += (pixel >> 16) & 0xff;
                green += (pixel >> 8) & 0xff;
                blue += pixel & 0xff;
            }
        }
        int count = block * block;
        return rgb((byte) (red / count), (byte) (green / count), (byte) (blue / count));
    }
}
