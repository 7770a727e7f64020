package org.virtloom.model.terminal;

import java.util.Arrays;

/**
 * Splits a terminal's bytes into characters, controls and escape sequences. Its memory use is bounded for any input.
 */
final class EscapeParser {
    private static final int ESC = 0x1b;
    private static final int BELL = 7;
    private static final int CANCEL = 0x18;
    private static final int SUBSTITUTE = 0x1a;
    private static final int DELETE = 0x7f;
    private static final int REPLACEMENT = 0xfffd;
    private static final int MOST_NUMBERS = 32;
    private static final int LARGEST_NUMBER = 9999;
    // Random data that looks like the start of a control string must not hide all later output.
    private static final int LONGEST_STRING = 4096;

    /** Receives the parsed parts. A marker is the punctuation inside a sequence, or 0. */
    interface Handler {
        void print(int character);

        void control(int code);

        void escape(int marker, int command);

        /** There is at least one number; one that was left out is 0. */
        void sequence(int marker, int[] numbers, int command);
    }

    private enum State {
        TEXT,
        ESCAPE,
        SEQUENCE,
        STRING
    }

    private final Handler handler;
    private final int[] numbers = new int[MOST_NUMBERS];
    private State state = State.TEXT;
    private int count;
    private int marker;
    private int partial;
    private int bytesMissing;

    EscapeParser(Handler handler) {
        this.handler = handler;
    }

    void accept(byte data) {
        int unit = data & 0xff;
        boolean continues = (unit & 0xc0) == 0x80;
        if (bytesMissing > 0 && continues) {
            partial = partial << 6 | (unit & 0x3f);
            if (--bytesMissing == 0) {
                boolean valid = partial >= 0x80
                        && Character.isValidCodePoint(partial)
                        && Character.getType(partial) != Character.SURROGATE;
                character(valid ? partial : REPLACEMENT);
            }
            return;
        }
        if (bytesMissing > 0) {
            bytesMissing = 0;
            character(REPLACEMENT);
        }
        if (unit < 0x80) {
            character(unit);
        } else if (continues || unit > 0xf4) {
            character(REPLACEMENT);
        } else {
            bytesMissing = unit < 0xe0 ? 1 : unit < 0xf0 ? 2 : 3;
            partial = unit & (0x3f >> bytesMissing);
        }
    }

    private void character(int character) {
        if (character == ESC) {
            state = State.ESCAPE;
            marker = 0;
        } else if (character == CANCEL || character == SUBSTITUTE) {
            state = State.TEXT;
        } else if (state == State.STRING) {
            // Titles and clipboard requests are ignored: a guest must not affect anything outside its terminal.
            state = character == BELL || ++count > LONGEST_STRING ? State.TEXT : State.STRING;
        } else if (character < ' ') {
            handler.control(character);
        } else if (character >= DELETE && Character.isISOControl(character)) {
            return;
        } else if (state == State.TEXT) {
            handler.print(character);
        } else if (state == State.ESCAPE) {
            escape(character);
        } else {
            sequence(character);
        }
    }

    private void escape(int character) {
        count = 0;
        numbers[0] = 0;
        if (character < '0') {
            marker = character;
        } else if (marker == 0 && character == '[') {
            state = State.SEQUENCE;
        } else if (marker == 0 && "]PX^_".indexOf(character) >= 0) {
            state = State.STRING;
        } else {
            state = State.TEXT;
            handler.escape(marker, character);
        }
    }

    private void sequence(int character) {
        if (character >= '0' && character <= '9') {
            numbers[count] = Math.min(LARGEST_NUMBER, numbers[count] * 10 + character - '0');
        } else if (character == ';' || character == ':') {
            // "38:2::r:g:b" has an empty field that "38;2;r;g;b" lacks.
            boolean emptyPlace = character == ':'
                    && count > 1
                    && numbers[count] == 0
                    && numbers[count - 1] == 2
                    && numbers[count - 2] % 10 == 8;
            count = Math.min(MOST_NUMBERS - 1, emptyPlace ? count : count + 1);
            numbers[count] = 0;
        } else if (character < '@') {
            marker = character;
        } else {
            state = State.TEXT;
            handler.sequence(marker, Arrays.copyOf(numbers, count + 1), character);
        }
    }
}
