package org.virtloom.connection.wire;

/** Something that a daemon reports unasked. The records are generated from the table of calls. */
public interface Event {}
