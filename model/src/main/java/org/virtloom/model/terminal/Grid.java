package org.virtloom.model.terminal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A terminal's rows, its cursor, and the lines that have scrolled off its top. */
final class Grid {
    static final int MOST_HISTORY = 5000;
    // East Asian scripts and emoji, as pairs of first and last.
    private static final int[] WIDE = {
        0x1100, 0x115f, 0x2e80, 0xa4cf, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe30, 0xfe6f, 0xff00, 0xff60, 0xffe0, 0xffe6,
        0x1f300, 0x1f64f, 0x1f680, 0x1f6ff, 0x1f900, 0x1faff, 0x20000, 0x3fffd
    };
    private static final int FIRST_COMBINING = 0x300;

    int columns = 80;
    int rows = 24;
    int x;
    int y;
    /** The rows that scroll: the first, and the one after the last. */
    int top;

    int bottom = rows;
    Style style = Style.PLAIN;
    boolean wraps = true;
    boolean inserts;

    private final Line[] history = new Line[MOST_HISTORY];
    private List<Line> lines = blankLines();
    // The normal screen, saved while a full-screen program uses the alternate screen.
    private @Nullable List<Line> covered;
    private int coveredY;
    private long scrolledOff;
    private int kept;
    private boolean wrapsNext;

    /** Lines are numbered from the first one ever; this is the number of the screen's top row. */
    long firstOnScreen() {
        return scrolledOff;
    }

    long oldest() {
        return covered == null ? scrolledOff - kept : scrolledOff;
    }

    Line line(long number) {
        return number >= scrolledOff ? lines.get((int) (number - scrolledOff)) : history[(int) (number % MOST_HISTORY)];
    }

    void print(int character) {
        int width = Math.min(columns, widthOf(character));
        if (width == 0) {
            combine(character);
            return;
        }
        if (wraps && (wrapsNext || x + width > columns)) {
            lines.get(y).wrapped = true;
            x = 0;
            lineFeed();
        }
        x = Math.min(x, columns - width);
        if (inserts) {
            shiftCells(width);
        }
        lines.get(y).set(x, character, style);
        if (width == 2) {
            lines.get(y).set(x + 1, Line.FILLER, style);
        }
        wrapsNext = x + width == columns;
        x = Math.min(x + width, columns - 1);
    }

    void moveTo(int column, int row) {
        x = Math.max(0, Math.min(columns - 1, column));
        y = Math.max(0, Math.min(rows - 1, row));
        wrapsNext = false;
    }

    /** Stops at the edge of the scrolling rows, when it starts inside them. */
    void moveDown(int count) {
        moveTo(x, Math.max(y >= top ? top : 0, Math.min(y < bottom ? bottom - 1 : rows, y + count)));
    }

    void lineFeed() {
        if (y != bottom - 1) {
            moveTo(x, y + 1);
            return;
        }
        if (top == 0 && covered == null) {
            remember(lines.get(0));
        }
        scroll(top, 1);
    }

    void reverseLineFeed() {
        if (y == top) {
            scroll(top, -1);
        } else {
            moveTo(x, y - 1);
        }
    }

    /** Scrolls the rows from {@code from} to the end of the scroll region up, or down if the count is negative. */
    void scroll(int from, int count) {
        for (int left = Math.min(Math.abs(count), bottom - from); left > 0 && from >= top; left--) {
            lines.remove(count > 0 ? from : bottom - 1);
            lines.add(count > 0 ? bottom - 1 : from, new Line(columns, style.erased()));
        }
        wrapsNext = false;
    }

    void shiftCells(int count) {
        lines.get(y).shift(x, columns, count, style.erased());
    }

    void eraseCells(int from, int to) {
        Line line = lines.get(y);
        line.erase(from, to >= columns ? line.length() : to, style.erased());
        line.wrapped &= to < columns;
    }

    void eraseRows(int from, int to) {
        for (int row = from; row < to; row++) {
            lines.get(row).erase(0, lines.get(row).length(), style.erased());
            lines.get(row).wrapped = false;
        }
    }

    void forgetHistory() {
        kept = 0;
    }

    void useAlternate(boolean alternate) {
        if (alternate && covered == null) {
            covered = lines;
            coveredY = y;
            lines = blankLines();
        } else if (!alternate && covered != null) {
            lines = covered;
            covered = null;
            y = coveredY;
            fit();
        }
    }

    void resize(int newColumns, int newRows) {
        columns = newColumns;
        rows = newRows;
        top = 0;
        bottom = rows;
        fit();
    }

    private void fit() {
        while (lines.size() > rows) {
            if (y < lines.size() - 1) {
                lines.remove(lines.size() - 1);
            } else {
                Line first = lines.remove(0);
                y--;
                if (covered == null) {
                    remember(first);
                }
            }
        }
        while (lines.size() < rows) {
            lines.add(new Line(columns, Style.PLAIN));
        }
        lines.forEach(line -> line.widen(columns));
        moveTo(x, y);
    }

    private void remember(Line line) {
        history[(int) (scrolledOff++ % MOST_HISTORY)] = line;
        kept = Math.min(MOST_HISTORY, kept + 1);
    }

    // A cell holds one character, so an accent is kept only if Unicode has a precomposed character for the pair.
    private void combine(int mark) {
        int column = wrapsNext ? x : Math.max(0, x - 1);
        Line line = lines.get(y);
        String joined = Normalizer.normalize(
                Character.toString(line.character(column)) + Character.toString(mark), Normalizer.Form.NFC);
        line.set(column, joined.codePointAt(0), line.style(column));
    }

    private List<Line> blankLines() {
        return Stream.generate(() -> new Line(columns, Style.PLAIN))
                .limit(rows)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static int widthOf(int character) {
        if (character < FIRST_COMBINING) {
            return 1;
        }
        int type = Character.getType(character);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        int place = Arrays.binarySearch(WIDE, character);
        return place >= 0 || place % 2 == 0 ? 2 : 1;
    }
}
