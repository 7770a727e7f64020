package org.virtloom.connection.wire;

/** A message that a daemon sends without a request. The records are generated from the table of calls. */
public interface Event {}
