package org.virtloom.ui.machine.console;

import java.util.HashMap;
import java.util.Map;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;
import javafx.scene.text.FontPosture;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;
import org.virtloom.model.terminal.Line;
import org.virtloom.model.terminal.Style;

/** Draws a terminal's rows in one font size. The colours are the same in both themes, as guests expect a dark one. */
final class TerminalPainter {
    static final Color BACKGROUND = Color.web("#0d1117");
    private static final Color TEXT = Color.web("#dde3ea");
    private static final Color SELECTED = Color.web("#388bfd", 0.45);
    private static final int[] BASIC = {
        0x1c2128, 0xe5534b, 0x3fb950, 0xc69026, 0x3b78e0, 0xb083f0, 0x39c5cf, 0xc3cbd4, 0x6e7681, 0xff8a80, 0x6fdd8b,
        0xf2cc60, 0x79b8ff, 0xd8b4fe, 0x76e3ea, 0xffffff
    };
    private static final String FAMILY = "Monospaced";

    final int size;
    final double cellWidth;
    final double cellHeight;
    private final double baseline;
    private final Map<Integer, Font> fonts = new HashMap<>();

    TerminalPainter(int size) {
        this.size = size;
        Text sample = new Text("M");
        sample.setFont(font(Style.PLAIN));
        cellWidth = sample.getLayoutBounds().getWidth();
        cellHeight = Math.ceil(sample.getLayoutBounds().getHeight());
        baseline = Math.rint(sample.getBaselineOffset());
    }

    void row(GraphicsContext pen, Line line, int row, int columns) {
        pen.save();
        // Clip to the row, so that a tall letter leaves no pixels in a row that is not redrawn.
        pen.beginPath();
        pen.rect(0, row * cellHeight, pen.getCanvas().getWidth(), cellHeight);
        pen.clip();
        fill(pen, BACKGROUND, row, 0, columns + 1);
        for (boolean letters : new boolean[] {false, true}) {
            int start = 0;
            while (start < columns) {
                int end = runEnd(line, start, columns);
                Style style = line.style(start);
                if (letters) {
                    letters(pen, line.text(start, end), style, row, start, end);
                } else if (style.has(Style.INVERSE) || style.background() != Style.DEFAULT) {
                    fill(pen, style.has(Style.INVERSE) ? ink(style) : paper(style), row, start, end);
                }
                start = end;
            }
        }
        pen.restore();
    }

    void selection(GraphicsContext pen, int row, int from, int to) {
        fill(pen, SELECTED, row, from, to);
    }

    void cursor(GraphicsContext pen, int row, int column, boolean focused) {
        if (focused) {
            fill(pen, TEXT.deriveColor(0, 1, 1, 0.6), row, column, column + 1);
        } else {
            pen.setStroke(TEXT);
            pen.strokeRect(
                    Math.rint(column * cellWidth) + 0.5,
                    row * cellHeight + 0.5,
                    Math.rint(cellWidth) - 1,
                    cellHeight - 1);
        }
    }

    // Beyond ASCII a letter may come from another font with other widths, so each is placed on its own.
    private static int runEnd(Line line, int start, int columns) {
        int end = start + 1;
        while (end < columns
                && isAscii(line.character(start))
                && isAscii(line.character(end))
                && line.style(end).equals(line.style(start))) {
            end++;
        }
        return end;
    }

    private static boolean isAscii(int character) {
        return character >= ' ' && character <= '~';
    }

    private void letters(GraphicsContext pen, String text, Style style, int row, int from, int to) {
        if (style.has(Style.HIDDEN)) {
            return;
        }
        pen.setFill(style.has(Style.INVERSE) ? paper(style) : ink(style));
        if (!text.isBlank()) {
            pen.setFont(font(style));
            pen.fillText(text.stripTrailing(), from * cellWidth, row * cellHeight + baseline);
        }
        if (style.has(Style.UNDERLINE)) {
            pen.fillRect(from * cellWidth, row * cellHeight + baseline + 1, (to - from) * cellWidth, 1);
        }
    }

    private void fill(GraphicsContext pen, Color colour, int row, int from, int to) {
        double left = Math.rint(from * cellWidth);
        pen.setFill(colour);
        pen.fillRect(left, row * cellHeight, Math.rint(to * cellWidth) - left, cellHeight);
    }

    private Font font(Style style) {
        return fonts.computeIfAbsent(
                style.flags() & (Style.BOLD | Style.ITALIC),
                flags -> Font.font(
                        FAMILY,
                        style.has(Style.BOLD) ? FontWeight.BOLD : FontWeight.NORMAL,
                        style.has(Style.ITALIC) ? FontPosture.ITALIC : FontPosture.REGULAR,
                        size));
    }

    private static Color ink(Style style) {
        int number = style.foreground();
        Color colour =
                number == Style.DEFAULT ? TEXT : colour(style.has(Style.BOLD) && number < 8 ? number + 8 : number);
        return style.has(Style.FAINT) ? colour.interpolate(BACKGROUND, 0.4) : colour;
    }

    private static Color paper(Style style) {
        return style.background() == Style.DEFAULT ? BACKGROUND : colour(style.background());
    }

    // After the 16 basic colours come a cube of 6 by 6 by 6, and 24 greys.
    private static Color colour(int number) {
        if (number < BASIC.length || number >= Style.RGB) {
            int rgb = number < BASIC.length ? BASIC[number] : number;
            return Color.rgb((rgb >> 16) & 0xff, (rgb >> 8) & 0xff, rgb & 0xff);
        }
        int cube = number - BASIC.length;
        return cube < 216
                ? Color.rgb(level(cube / 36), level(cube / 6 % 6), level(cube % 6))
                : Color.grayRgb(8 + 10 * (cube - 216));
    }

    private static int level(int step) {
        return step == 0 ? 0 : 55 + 40 * step;
    }
}
