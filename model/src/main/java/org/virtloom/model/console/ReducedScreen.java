package org.virtloom.model.console;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A scaled-down copy of a screen, in which each pixel is the average of all the pixels that it covers. JavaFX's own
 * scaling samples only four pixels, which drops thin lines and leaves text jagged.
 */
public final class ReducedScreen {
    private static final int WHOLE = 256;
    private static final int RED_AND_BLUE = 0xff00ff;
    private static final int GREEN = 0xff00;
    private static final int HALVES = 0x800080;
    private static final int GREEN_HALF = 0x8000;

    /** The original's pixels that one scaled pixel covers along one axis. The weights add up to {@link #WHOLE}. */
    private static final class Span {
        final int first;
        final int[] weights;

        Span(int index, int from, int to) {
            long start = (long) index * from;
            first = (int) (start / to);
            weights = new int[(int) ((start + from - 1) / to) - first + 1];
            int given = 0;
            for (int offset = 0; offset < weights.length; offset++) {
                long covered = Math.min(from, (first + offset + 1L) * to - start);
                weights[offset] = (int) ((covered * WHOLE + from / 2) / from) - given;
                given += weights[offset];
            }
        }
    }

    private final Framebuffer original;
    private final Framebuffer reduced;
    private final Span[] columns;
    private final Span[] rows;
    private final int[] line;
    private final int[] redAndBlue;
    private final int[] green;

    /** Neither side may be longer than the original's. */
    public ReducedScreen(Framebuffer original, int width, int height) {
        this.original = original;
        reduced = new Framebuffer(width, height);
        columns = spans(original.width(), width);
        rows = spans(original.height(), height);
        line = new int[original.width()];
        redAndBlue = new int[original.width()];
        green = new int[original.width()];
        original.takeDamage();
        reduce(0, 0, width, height);
    }

    public Framebuffer frame() {
        return reduced;
    }

    /** Recomputes only the pixels whose area of the original has changed. */
    public void update() {
        original.takeDamage().forEach((band, area) -> {
            int top = band * Framebuffer.BAND_ROWS - Framebuffer.MARGIN + area.y();
            reduce(
                    area.x() * columns.length / original.width(),
                    Math.max(0, top) * rows.length / original.height(),
                    end(area.right(), original.width(), columns.length),
                    end(top + area.height(), original.height(), rows.length));
        });
    }

    private void reduce(int left, int top, int right, int bottom) {
        if (left >= right) {
            return;
        }
        int start = columns[left].first;
        int count = columns[right - 1].first + columns[right - 1].weights.length - start;
        for (int y = top; y < bottom; y++) {
            blendRows(rows[y], start, count);
            for (int x = left; x < right; x++) {
                line[x - left] = blendColumns(columns[x], start);
            }
            reduced.putRow(left, y, line, 0, right - left);
        }
        reduced.touch(new Area(left, top, right - left, bottom - top));
    }

    // The bits of red and blue are far enough apart for one multiplication to handle both.
    private void blendRows(Span span, int start, int count) {
        Arrays.fill(redAndBlue, 0, count, HALVES);
        Arrays.fill(green, 0, count, GREEN_HALF);
        for (int offset = 0; offset < span.weights.length; offset++) {
            int weight = span.weights[offset];
            original.getRow(start, span.first + offset, line, 0, count);
            for (int x = 0; x < count; x++) {
                redAndBlue[x] += (line[x] & RED_AND_BLUE) * weight;
                green[x] += (line[x] & GREEN) * weight;
            }
        }
    }

    private int blendColumns(Span span, int start) {
        int outer = HALVES;
        int middle = GREEN_HALF;
        for (int offset = 0; offset < span.weights.length; offset++) {
            int x = span.first - start + offset;
            outer += ((redAndBlue[x] >>> 8) & RED_AND_BLUE) * span.weights[offset];
            middle += ((green[x] >>> 8) & GREEN) * span.weights[offset];
        }
        return Picture.OPAQUE | ((outer >>> 8) & RED_AND_BLUE) | ((middle >>> 8) & GREEN);
    }

    private static int end(int edge, int from, int to) {
        return Math.min(to, (edge * to + from - 1) / from);
    }

    private static Span[] spans(int from, int to) {
        return IntStream.range(0, to)
                .mapToObj(index -> new Span(index, from, to))
                .toArray(Span[]::new);
    }
}
