package org.virtloom.model.terminal;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.virtloom.model.console.NamedKey;

/** A text terminal: bytes from the guest go in, pages to draw come out. Any thread may use it. */
public final class Terminal {
    static final int MOST_COLUMNS = 500;
    private static final int MOST_ROWS = 200;
    // The lock is released after this many bytes, so that a flood of output does not block the window.
    private static final int SLICE_BYTES = 512;

    /** A position between two cells. Line numbers count from the first line ever, so scrolling does not change them. */
    public record Place(long line, int column) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return line == other.line ? Integer.compare(column, other.column) : Long.compare(line, other.line);
        }
    }

    /**
     * A copy of one screenful.
     *
     * @param first the number of its top line
     * @param oldest the lowest that {@code first} can be, and {@code newest} the highest
     */
    public record Page(List<Line> lines, int columns, long first, long oldest, long newest, Optional<Place> cursor) {}

    private final Grid grid = new Grid();
    private final Interpreter interpreter;
    private final EscapeParser parser;

    /** {@code reply} gets the answers to the guest's questions, such as where the cursor is. */
    public Terminal(Consumer<String> reply) {
        interpreter = new Interpreter(grid, reply);
        parser = new EscapeParser(interpreter);
    }

    public void write(byte[] data) {
        for (int start = 0; start < data.length; start += SLICE_BYTES) {
            write(data, start, Math.min(data.length, start + SLICE_BYTES));
        }
    }

    public synchronized void resize(int columns, int rows) {
        int width = Math.max(1, Math.min(MOST_COLUMNS, columns));
        int height = Math.max(1, Math.min(MOST_ROWS, rows));
        if (width != grid.columns || height != grid.rows) {
            grid.resize(width, height);
        }
    }

    /** Resets the modes of a full-screen program, for example after the guest restarted while it ran. */
    public synchronized void reset() {
        interpreter.reset();
        grid.useAlternate(false);
    }

    /** The page that starts as near to a line as it can. */
    public synchronized Page page(long wantedFirst) {
        long newest = grid.firstOnScreen();
        long first = Math.max(grid.oldest(), Math.min(newest, wantedFirst));
        return new Page(
                IntStream.range(0, grid.rows)
                        .mapToObj(row -> grid.line(first + row).copy())
                        .toList(),
                grid.columns,
                first,
                grid.oldest(),
                newest,
                interpreter.cursorShown ? Optional.of(new Place(newest + grid.y, grid.x)) : Optional.empty());
    }

    /** The text between two places. A line that only wrapped stays one line. */
    public synchronized String text(Place from, Place to) {
        StringBuilder text = new StringBuilder();
        long last = Math.min(to.line(), grid.firstOnScreen() + grid.rows - 1);
        for (long number = Math.max(from.line(), grid.oldest()); number <= last; number++) {
            Line line = grid.line(number);
            String part = line.text(
                    number == from.line() ? from.column() : 0, number == to.line() ? to.column() : line.length());
            text.append(line.wrapped ? part : part.stripTrailing() + (number < last ? "\n" : ""));
        }
        return text.toString();
    }

    public synchronized String screenText() {
        return text(new Place(grid.firstOnScreen(), 0), new Place(Long.MAX_VALUE, 0))
                .stripTrailing();
    }

    /**
     * What to send for pasted text. Control characters are removed, since they could end a bracketed paste or act as
     * keys.
     */
    public synchronized String pasting(String text) {
        String plain = text.replaceAll("\r?\n", "\r").replaceAll("[\\p{Cc}&&[^\t\r]]", "");
        return interpreter.bracketsPastes ? "\033[200~" + plain + "\033[201~" : plain;
    }

    /** What to send for a key that gives no character; empty if it sends nothing. */
    public synchronized String pressing(NamedKey key, boolean shift, boolean alt, boolean control) {
        int modifiers = 1 + (shift ? 1 : 0) + (alt ? 2 : 0) + (control ? 4 : 0);
        String ending = switch (key) {
            case UP, KP_UP -> "A";
            case DOWN, KP_DOWN -> "B";
            case RIGHT, KP_RIGHT -> "C";
            case LEFT, KP_LEFT -> "D";
            case HOME -> "H";
            case END -> "F";
            case F1 -> "P";
            case F2 -> "Q";
            case F3 -> "R";
            case F4 -> "S";
            default -> "";
        };
        if (!ending.isEmpty()) {
            boolean function = ending.compareTo("P") >= 0;
            return (modifiers > 1 ? "\033[1;" + modifiers : function || interpreter.applicationKeys ? "\033O" : "\033[")
                    + ending;
        }
        int number = numberOf(key);
        if (number != 0) {
            return "\033[" + number + (modifiers > 1 ? ";" + modifiers : "") + "~";
        }
        String plain = switch (key) {
            case ENTER -> "\r";
            case BACK_SPACE -> control ? "\b" : "\177";
            case TAB -> shift ? "\033[Z" : "\t";
            case ESCAPE -> "\033";
            default -> "";
        };
        return alt && !plain.isEmpty() ? "\033" + plain : plain;
    }

    private static int numberOf(NamedKey key) {
        return switch (key) {
            case INSERT -> 2;
            case DELETE -> 3;
            case PAGE_UP -> 5;
            case PAGE_DOWN -> 6;
            case F5 -> 15;
            case F6 -> 17;
            case F7 -> 18;
            case F8 -> 19;
            case F9 -> 20;
            case F10 -> 21;
            case F11 -> 23;
            case F12 -> 24;
            default -> 0;
        };
    }

    private synchronized void write(byte[] data, int from, int to) {
        for (int index = from; index < to; index++) {
            parser.accept(data[index]);
        }
    }
}
