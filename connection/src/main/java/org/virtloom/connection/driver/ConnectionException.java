package org.virtloom.connection.driver;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** A host could not be reached, or the link to it broke. The message tells the user the cause and what to do. */
public final class ConnectionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String detail;

    public ConnectionException(String message) {
        this(message, "");
    }

    public ConnectionException(String message, @Nullable String detail) {
        super(message, null, false, false);
        this.detail = requireNonNullElse(detail, "");
    }

    /** What the system, ssh or the daemon said; may be empty. */
    public String detail() {
        return detail;
    }
}
