package org.virtloom.model.terminal;

/**
 * How a cell is drawn. A colour is {@link #DEFAULT}, an index into the 256 colours, or RGB marked with {@link #RGB}.
 */
public record Style(int foreground, int background, int flags) {
    public static final int DEFAULT = -1;
    public static final int RGB = 1 << 24;
    // Each flag's bit position is the SGR code that turns it on.
    public static final int BOLD = 1 << 1;
    public static final int FAINT = 1 << 2;
    public static final int ITALIC = 1 << 3;
    public static final int UNDERLINE = 1 << 4;
    public static final int INVERSE = 1 << 7;
    public static final int HIDDEN = 1 << 8;
    public static final Style PLAIN = new Style(DEFAULT, DEFAULT, 0);

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** The style of an erased cell, which keeps only the background. */
    Style erased() {
        return background == DEFAULT ? PLAIN : new Style(DEFAULT, background, 0);
    }

    /** After a "select graphic rendition" sequence. */
    Style with(int[] numbers) {
        Style style = this;
        int index = 0;
        while (index < numbers.length) {
            int number = numbers[index++];
            if (number == 38 || number == 48) {
                int length = index < numbers.length && numbers[index] == 2 ? 4 : 2;
                if (index + length <= numbers.length) {
                    int last = numbers[index + length - 1] & 0xff;
                    style = style.coloured(
                            number == 38,
                            length == 2
                                    ? last
                                    : RGB
                                            | (numbers[index + 1] & 0xff) << 16
                                            | (numbers[index + 2] & 0xff) << 8
                                            | last);
                }
                index += length;
            } else {
                style = style.with(number);
            }
        }
        return style;
    }

    private Style with(int number) {
        int digit = number % 10;
        return switch (number / 10) {
            case 0 -> digit == 0 ? PLAIN : new Style(foreground, background, flags | 1 << digit);
            case 2 -> new Style(foreground, background, flags & ~(digit == 2 ? BOLD | FAINT : 1 << digit));
            case 3, 4 -> coloured(number < 40, digit == 9 ? DEFAULT : digit);
            case 9, 10 -> coloured(number < 100, 8 + digit);
            default -> this;
        };
    }

    private Style coloured(boolean text, int colour) {
        return text ? new Style(colour, background, flags) : new Style(foreground, colour, flags);
    }
}
