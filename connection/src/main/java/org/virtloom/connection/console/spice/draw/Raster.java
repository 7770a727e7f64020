package org.virtloom.connection.console.spice.draw;

import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;

/** Rows of ARGB pixels, from the top: an image from the server, or a surface that it draws on. */
public final class Raster {
    final int width;
    final int height;
    final int[] pixels;
    /** Without alpha, every pixel is kept opaque. */
    final boolean hasAlpha;

    Raster(int width, int height, int[] pixels, boolean hasAlpha) {
        this.width = width;
        this.height = height;
        this.pixels = pixels;
        this.hasAlpha = hasAlpha;
    }

    static int area(int width, int height) throws WireException {
        if (!Picture.isSane(width, height)) {
            throw new WireException("an image claims to be " + width + " by " + height + " pixels");
        }
        return width * height;
    }

    public Area bounds() {
        return new Area(0, 0, width, height);
    }
    /** Copies an area to a framebuffer whose top left corner is that of {@code origin}. */
    public void copyTo(Framebuffer screen, Area area, Area origin) {
        screen.put(area.moved(-origin.x(), -origin.y()), pixels, area.y() * width + area.x(), width);
    }

    int at(int x, int y) {
        return pixels[y * width + x];
    }

    Raster crop(Area area) {
        int[] part = new int[area.width() * area.height()];
        for (int row = 0; row < area.height(); row++) {
            System.arraycopy(pixels, (area.y() + row) * width + area.x(), part, row * area.width(), area.width());
        }
        return new Raster(area.width(), area.height(), part, hasAlpha);
    }
}
