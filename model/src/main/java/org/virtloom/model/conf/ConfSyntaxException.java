package org.virtloom.model.conf;

import org.virtloom.model.text.Text;

/** A config file's text cannot be understood from some line on. */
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
