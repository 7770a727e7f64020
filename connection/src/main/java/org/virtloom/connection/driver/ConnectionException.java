package org.virtloom.connection.driver;

import org.jspecify.annotations.Nullable;

/** A host could not be reached, or the link to it broke. */
public final class ConnectionException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public ConnectionException(String message) {
        this(message, "");
    }

    public ConnectionException(String message, @Nullable String detail) {
        super(message, detail);
    }
}
