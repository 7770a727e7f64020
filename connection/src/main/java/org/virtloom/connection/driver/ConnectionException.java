package org.virtloom.connection.driver;

import org.jspecify.annotations.Nullable;

/** A host could not be reached, or the link to it broke. */
public final class ConnectionException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    private enum Kind {
        PLAIN,
        NEEDS_USER,
        UNKNOWN_OUTCOME
    }

    private final Kind kind;

    public ConnectionException(String message) {
        this(message, "");
    }

    public ConnectionException(String message, @Nullable String detail) {
        this(message, detail, Kind.PLAIN);
    }

    private ConnectionException(String message, @Nullable String detail, Kind kind) {
        super(message, detail);
        this.kind = kind;
    }

    /** A refused login: trying it again unasked would only get an account locked. */
    public static ConnectionException needingUser(String message, @Nullable String detail) {
        return new ConnectionException(message, detail, Kind.NEEDS_USER);
    }

    public static boolean needsUser(Throwable failure) {
        return Futures.unwrap(failure) instanceof ConnectionException broken && broken.kind == Kind.NEEDS_USER;
    }

    /** Whether a change had been sent, and may have been made. */
    public static boolean hidesOutcome(Throwable failure) {
        return Futures.unwrap(failure) instanceof ConnectionException broken && broken.kind == Kind.UNKNOWN_OUTCOME;
    }

    public ConnectionException withUnknownOutcome() {
        return new ConnectionException(String.valueOf(getMessage()), detail(), Kind.UNKNOWN_OUTCOME);
    }
}
