package org.virtloom.model.console;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A guest's screen. A decoder writes directly into the arrays that the window draws from, so no frame is copied.
 *
 * <p>It is split into horizontal bands, since JavaFX redraws a whole image when any of it changes. Each band repeats
 * the nearest rows of its neighbours, so that scaling leaves no seams.
 */
public final class Framebuffer {
    public static final int BAND_ROWS = 32;
    /** How many rows of its neighbours a band has above and below its own. */
    public static final int MARGIN = 2;

    private final int width;
    private final int height;
    private final int[][] bands;
    private final Map<Integer, Area> damage = new HashMap<>();

    public Framebuffer(int width, int height) {
        this.width = width;
        this.height = height;
        bands = new int[(height + BAND_ROWS - 1) / BAND_ROWS][width * (BAND_ROWS + 2 * MARGIN)];
        Stream.of(bands).forEach(band -> Arrays.fill(band, Picture.OPAQUE));
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The pixel arrays of the bands, from top to bottom. They are not copies. */
    public List<int[]> bands() {
        return List.of(bands);
    }

    public boolean contains(Area area) {
        return area.right() <= width && area.bottom() <= height;
    }

    public void putRow(int x, int y, int[] from, int offset, int count) {
        int last = Math.min(bands.length - 1, (y + MARGIN) / BAND_ROWS);
        for (int band = Math.max(0, y - MARGIN) / BAND_ROWS; band <= last; band++) {
            System.arraycopy(from, offset, bands[band], indexIn(band, x, y), count);
        }
    }

    /** Fills an area and marks it as changed. The source rows start at {@code offset}, {@code stride} apart. */
    public void put(Area area, int[] from, int offset, int stride) {
        int last = Math.min(bands.length - 1, (area.bottom() - 1 + MARGIN) / BAND_ROWS);
        int count = area.width();
        for (int band = Math.max(0, area.y() - MARGIN) / BAND_ROWS; band <= last; band++) {
            int top = Math.max(area.y(), band * BAND_ROWS - MARGIN);
            int rows = Math.min(area.bottom(), (band + 1) * BAND_ROWS + MARGIN) - top;
            int source = offset + (top - area.y()) * stride;
            int target = indexIn(band, area.x(), top);
            int[] pixels = bands[band];
            for (int row = 0; row < rows; row++) {
                System.arraycopy(from, source + row * stride, pixels, target + row * width, count);
            }
        }
        touch(area);
    }

    public void getRow(int x, int y, int[] into, int offset, int count) {
        System.arraycopy(bands[y / BAND_ROWS], indexIn(y / BAND_ROWS, x, y), into, offset, count);
    }

    /** Marks an area as changed. */
    public synchronized void touch(Area area) {
        int last = Math.min(bands.length - 1, (area.bottom() - 1 + MARGIN) / BAND_ROWS);
        for (int band = Math.max(0, area.y() - MARGIN) / BAND_ROWS; band <= last && !area.isEmpty(); band++) {
            int firstRow = band * BAND_ROWS - MARGIN;
            int top = Math.max(0, area.y() - firstRow);
            int bottom = Math.min(BAND_ROWS + 2 * MARGIN, area.bottom() - firstRow);
            damage.merge(band, new Area(area.x(), top, area.width(), bottom - top), Area::union);
        }
    }

    /** The areas that changed since the last call, by band. Coordinates are relative to the band. */
    public synchronized Map<Integer, Area> takeDamage() {
        Map<Integer, Area> taken = Map.copyOf(damage);
        damage.clear();
        return taken;
    }

    public Picture toPicture() {
        int[] pixels = new int[width * height];
        for (int y = 0; y < height; y++) {
            getRow(0, y, pixels, y * width, width);
        }
        return new Picture(width, height, pixels);
    }

    private int indexIn(int band, int x, int y) {
        return (y - band * BAND_ROWS + MARGIN) * width + x;
    }
}
