package org.virtloom.connection.transport;

/** One way to reach a daemon. */
public interface Dialer {
    /** Blocks until there is a link, or throws a {@link ConnectionException}. */
    Link dial();
}
