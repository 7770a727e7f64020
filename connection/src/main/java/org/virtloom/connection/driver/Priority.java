package org.virtloom.connection.driver;

/** The priority of a call. */
public enum Priority {
    USER,
    /** Bulk reads, which wait while the user's calls are sent. */
    BACKGROUND
}
