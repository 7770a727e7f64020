package org.virtloom.model.terminal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What the controls and sequences of a VT220 and xterm do to a grid. Unknown ones do nothing. */
final class Interpreter implements EscapeParser.Handler {
    // What the letters from ` to ~ show in the line-drawing character set.
    private static final String LINE_DRAWING = "◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";
    private static final int TAB_WIDTH = 8;

    boolean cursorShown = true;
    boolean applicationKeys;
    boolean bracketsPastes;

    private final Grid grid;
    private final Consumer<String> reply;
    private final BitSet tabStops = new BitSet();
    private final boolean[] drawsLines = new boolean[2];
    private int characterSet;
    private boolean countsFromMargin;
    private int lastPrinted = ' ';
    private Saved saved = new Saved(0, 0, Style.PLAIN);

    private record Saved(int x, int y, Style style) {}

    Interpreter(Grid grid, Consumer<String> reply) {
        this.grid = grid;
        this.reply = reply;
        reset();
    }

    /** Undoes the modes that a program has left on; the text stays. */
    void reset() {
        cursorShown = true;
        applicationKeys = false;
        bracketsPastes = false;
        countsFromMargin = false;
        characterSet = 0;
        Arrays.fill(drawsLines, false);
        tabStops.clear();
        for (int column = TAB_WIDTH; column < Terminal.MOST_COLUMNS; column += TAB_WIDTH) {
            tabStops.set(column);
        }
        grid.style = Style.PLAIN;
        grid.wraps = true;
        grid.inserts = false;
        grid.top = 0;
        grid.bottom = grid.rows;
    }

    @Override
    public void print(int character) {
        lastPrinted = drawsLines[characterSet] && character >= '`' && character <= '~'
                ? LINE_DRAWING.charAt(character - '`')
                : character;
        grid.print(lastPrinted);
    }

    @Override
    public void control(int code) {
        switch (code) {
            case '\b' -> grid.moveTo(grid.x - 1, grid.y);
            case '\t' -> tab(1);
            case '\n', 0x0b, '\f' -> grid.lineFeed();
            case '\r' -> grid.moveTo(0, grid.y);
            case 0x0e -> characterSet = 1;
            case 0x0f -> characterSet = 0;
            default -> {}
        }
    }

    @Override
    public void escape(int marker, int command) {
        if (marker == '(' || marker == ')') {
            drawsLines[marker - '('] = command == '0';
        }
        switch (marker == 0 ? command : 0) {
            case '7' -> save();
            case '8' -> restore();
            case 'D' -> grid.lineFeed();
            case 'E' -> {
                grid.moveTo(0, grid.y);
                grid.lineFeed();
            }
            case 'H' -> tabStops.set(grid.x);
            case 'M' -> grid.reverseLineFeed();
            case 'c' -> {
                reset();
                grid.useAlternate(false);
                grid.eraseRows(0, grid.rows);
                grid.moveTo(0, 0);
            }
            default -> {}
        }
    }

    @Override
    public void sequence(int marker, int[] numbers, int command) {
        if (marker == '?' && (command == 'h' || command == 'l')) {
            IntStream.of(numbers).forEach(mode -> setMode(mode, command == 'h'));
        } else if (marker == '!' && command == 'p') {
            reset();
        } else if (marker == 0) {
            move(numbers, command);
            edit(numbers, command);
        }
    }

    private void move(int[] numbers, int command) {
        int count = Math.max(1, numbers[0]);
        int second = numbers.length > 1 ? numbers[1] : 0;
        int firstRow = countsFromMargin ? grid.top : 0;
        switch (command) {
            case 'A' -> grid.moveDown(-count);
            case 'B', 'e' -> grid.moveDown(count);
            case 'C', 'a' -> grid.moveTo(grid.x + count, grid.y);
            case 'D' -> grid.moveTo(grid.x - count, grid.y);
            case 'E' -> grid.moveTo(0, grid.y + count);
            case 'F' -> grid.moveTo(0, grid.y - count);
            case 'G', '`' -> grid.moveTo(count - 1, grid.y);
            case 'H', 'f' -> grid.moveTo(second - 1, firstRow + count - 1);
            case 'd' -> grid.moveTo(grid.x, firstRow + count - 1);
            case 'I' -> tab(count);
            case 'Z' -> tab(-count);
            case 'r' -> setMargins(count - 1, second == 0 ? grid.rows : Math.min(second, grid.rows));
            case 's' -> save();
            case 'u' -> restore();
            case 'c' -> reply.accept("\033[?62;22c");
            case 'n' ->
                reply.accept(count == 6 ? "\033[" + (grid.y - firstRow + 1) + ";" + (grid.x + 1) + "R" : "\033[0n");
            case 't' -> {
                if (count == 18) {
                    reply.accept("\033[8;" + grid.rows + ";" + grid.columns + "t");
                }
            }
            default -> {}
        }
    }

    private void edit(int[] numbers, int command) {
        int choice = numbers[0];
        int count = Math.max(1, choice);
        switch (command) {
            case 'J' -> eraseScreen(choice);
            case 'K' -> eraseLine(choice);
            case 'X' -> grid.eraseCells(grid.x, grid.x + count);
            case '@' -> grid.shiftCells(count);
            case 'P' -> grid.shiftCells(-count);
            case 'L' -> grid.scroll(grid.y, -count);
            case 'M' -> grid.scroll(grid.y, count);
            case 'S' -> grid.scroll(grid.top, count);
            case 'T' -> grid.scroll(grid.top, -count);
            case 'b' -> IntStream.range(0, Math.min(count, grid.columns)).forEach(unused -> grid.print(lastPrinted));
            case 'g' -> tabStops.clear(choice == 3 ? 0 : grid.x, choice == 3 ? Terminal.MOST_COLUMNS : grid.x + 1);
            case 'h', 'l' -> grid.inserts = choice == 4 ? command == 'h' : grid.inserts;
            case 'm' -> grid.style = grid.style.with(numbers);
            default -> {}
        }
    }

    private void setMode(int mode, boolean on) {
        switch (mode) {
            case 1 -> applicationKeys = on;
            case 6 -> {
                countsFromMargin = on;
                grid.moveTo(0, on ? grid.top : 0);
            }
            case 7 -> grid.wraps = on;
            case 25 -> cursorShown = on;
            case 47, 1047 -> grid.useAlternate(on);
            case 1049 -> {
                if (on) {
                    save();
                } else {
                    restore();
                }
                grid.useAlternate(on);
            }
            case 2004 -> bracketsPastes = on;
            default -> {}
        }
    }

    // 0 is from the cursor on, 1 up to the cursor, 2 all, and 3 the history.
    private void eraseScreen(int part) {
        if (part == 3) {
            grid.forgetHistory();
        } else {
            eraseLine(part);
            grid.eraseRows(part == 0 ? grid.y + 1 : 0, part == 1 ? grid.y : grid.rows);
        }
    }

    private void eraseLine(int part) {
        grid.eraseCells(part == 0 ? grid.x : 0, part == 1 ? grid.x + 1 : grid.columns);
    }

    private void setMargins(int top, int bottom) {
        if (top + 1 < bottom) {
            grid.top = top;
            grid.bottom = bottom;
            grid.moveTo(0, countsFromMargin ? top : 0);
        }
    }

    private void tab(int count) {
        for (int left = Math.min(Math.abs(count), grid.columns); left > 0; left--) {
            int stop = count > 0 ? tabStops.nextSetBit(grid.x + 1) : tabStops.previousSetBit(grid.x - 1);
            grid.moveTo(stop < 0 && count > 0 ? grid.columns : stop, grid.y);
        }
    }

    private void save() {
        saved = new Saved(grid.x, grid.y, grid.style);
    }

    private void restore() {
        grid.moveTo(saved.x(), saved.y());
        grid.style = saved.style();
    }
}
