package org.virtloom.connection.wire;

/** A call whose reply is followed by a data stream. */
public interface StreamCall<R> extends Call<R> {}
