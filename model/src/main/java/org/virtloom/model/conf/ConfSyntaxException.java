package org.virtloom.model.conf;

/** A config file's text cannot be understood from some line on. */
final class ConfSyntaxException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int line;

    ConfSyntaxException(int line, String cause) {
        super(cause);
        this.line = line;
    }

    int line() {
        return line;
    }
}
