package org.virtloom.model.terminal;

import java.util.Arrays;

/** One row of cells. */
public final class Line {
    /** The placeholder in the second cell of a double-width character. */
    public static final int FILLER = 0;

    private int[] characters;
    private Style[] styles;
    /** Whether the text ran on into the next row, rather than ending here. */
    boolean wrapped;

    Line(int columns, Style style) {
        characters = new int[columns];
        styles = new Style[columns];
        erase(0, columns, style);
    }

    public int character(int column) {
        return column < characters.length ? characters[column] : ' ';
    }

    public Style style(int column) {
        return column < styles.length ? styles[column] : Style.PLAIN;
    }

    public String text(int from, int to) {
        StringBuilder text = new StringBuilder();
        for (int column = from; column < Math.min(to, characters.length); column++) {
            if (characters[column] != FILLER) {
                text.appendCodePoint(characters[column]);
            }
        }
        return text.toString();
    }

    public boolean looksLike(Line other) {
        return Arrays.equals(characters, other.characters) && Arrays.equals(styles, other.styles);
    }

    Line copy() {
        Line copy = new Line(0, Style.PLAIN);
        copy.characters = characters.clone();
        copy.styles = styles.clone();
        return copy;
    }

    void set(int column, int character, Style style) {
        characters[column] = character;
        styles[column] = style;
    }

    void erase(int from, int to, Style style) {
        Arrays.fill(characters, from, to, ' ');
        Arrays.fill(styles, from, to, style);
    }

    /** Moves the cells between two columns to the right, or with a negative count to the left. */
    void shift(int from, int to, int count, Style blank) {
        int gap = Math.min(Math.abs(count), to - from);
        int source = count > 0 ? from : from + gap;
        int target = count > 0 ? from + gap : from;
        System.arraycopy(characters, source, characters, target, to - from - gap);
        System.arraycopy(styles, source, styles, target, to - from - gap);
        erase(count > 0 ? from : to - gap, count > 0 ? from + gap : to, blank);
    }

    /** Never shrinks the line, so that text cut off by a small window reappears in a larger one. */
    void widen(int columns) {
        int before = characters.length;
        if (columns > before) {
            characters = Arrays.copyOf(characters, columns);
            styles = Arrays.copyOf(styles, columns);
            erase(before, columns, Style.PLAIN);
        }
    }

    int length() {
        return characters.length;
    }
}
