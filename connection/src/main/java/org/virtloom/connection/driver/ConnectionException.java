package org.virtloom.connection.driver;

import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Text;

/** A host could not be reached, or the link to it broke. */
public final class ConnectionException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    private enum Kind {
        PLAIN,
        NEEDS_USER,
        UNKNOWN_OUTCOME
    }

    private final Kind kind;

    public ConnectionException(Text text) {
        this(text, "");
    }

    public ConnectionException(Text text, @Nullable String detail) {
        this(text, detail, Kind.PLAIN);
    }

    private ConnectionException(Text text, @Nullable String detail, Kind kind) {
        super(text, detail);
        this.kind = kind;
    }

    /** A refused login. It is not retried automatically, since that could lock the account. */
    public static ConnectionException needingUser(Text text, @Nullable String detail) {
        return new ConnectionException(text, detail, Kind.NEEDS_USER);
    }

    public static boolean needsUser(Throwable failure) {
        return Futures.unwrap(failure) instanceof ConnectionException broken && broken.kind == Kind.NEEDS_USER;
    }

    /** Whether the outcome is unknown: a change was sent, and may have been made. */
    public static boolean hidesOutcome(Throwable failure) {
        return Futures.unwrap(failure) instanceof ConnectionException broken && broken.kind == Kind.UNKNOWN_OUTCOME;
    }

    public ConnectionException withUnknownOutcome() {
        return new ConnectionException(text(), detail(), Kind.UNKNOWN_OUTCOME);
    }
}
