package org.virtloom.connection.driver;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** A failure whose message already tells the user the cause and what to do. */
public class ExplainedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String detail;

    public ExplainedException(String message, @Nullable String detail) {
        super(message, null, false, false);
        this.detail = requireNonNullElse(detail, "");
    }

    /** What the system, ssh or the daemon said; may be empty. */
    public String detail() {
        return detail;
    }
}
