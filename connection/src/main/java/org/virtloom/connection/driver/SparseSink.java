package org.virtloom.connection.driver;

import java.util.function.Consumer;

/** Receives a stream in which runs of zeros arrive as holes. */
public interface SparseSink extends Consumer<byte[]> {
    void hole(long length);
}
