package org.virtloom.model.conf;

import org.virtloom.model.text.Text;

/** A syntax error in a config file, with its line number. */
final class ConfSyntaxException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int line;
    private final transient Text text;

    ConfSyntaxException(int line, Text text) {
        this.line = line;
        this.text = text;
    }

    Text text() {
        return text;
    }

    int line() {
        return line;
    }
}
