package org.virtloom.connection.transport;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ConnectionException;

/** A two-way byte stream to a daemon. */
public interface Link extends Closeable {
    InputStream input();

    OutputStream output();

    /** Whether each frame must be written by itself. */
    default boolean needsFramesApart() {
        return false;
    }

    /** The link's own explanation of why it ended. It may wait a moment for that. */
    default Optional<ConnectionException> diagnose() {
        return Optional.empty();
    }

    /** Closes a link that is no longer needed, and ignores any error. */
    default void hangUp() {
        try {
            close();
        } catch (IOException e) {
            LoggerFactory.getLogger(Link.class).debug("Closing a link failed", e);
        }
    }
}
