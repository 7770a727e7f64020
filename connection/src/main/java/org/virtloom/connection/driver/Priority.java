package org.virtloom.connection.driver;

/** Who waits for a call. */
public enum Priority {
    USER,
    /** Bulk reads, which let the user's calls pass. */
    BACKGROUND
}
