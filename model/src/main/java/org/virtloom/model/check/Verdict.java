package org.virtloom.model.check;

/** The severity of a finding, from lowest to highest. */
public enum Verdict {
    PASS,
    /** Useful information that does not stop the operation. */
    NOTE,
    UNKNOWN,
    /** The user may continue after accepting it. */
    WARNING,
    BLOCKER
}
