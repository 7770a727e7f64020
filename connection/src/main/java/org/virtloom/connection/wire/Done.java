package org.virtloom.connection.wire;

/** The reply of a call that returns nothing. */
public enum Done {
    DONE
}
