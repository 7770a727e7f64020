package org.virtloom.connection.driver;

import java.util.function.Consumer;

/** Takes a stream in which runs of zeros come as holes. */
public interface SparseSink extends Consumer<byte[]> {
    void hole(long length);
}
