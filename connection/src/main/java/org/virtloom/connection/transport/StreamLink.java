package org.virtloom.connection.transport;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A link made of two streams, and of what closes both. */
public record StreamLink(InputStream input, OutputStream output, Closeable owner) implements Link {
    @Override
    public void close() throws IOException {
        owner.close();
    }
}
