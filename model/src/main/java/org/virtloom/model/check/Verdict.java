package org.virtloom.model.check;

/** What a check says, from harmless to forbidding. */
public enum Verdict {
    PASS,
    /** Worth knowing, and no reason to stop. */
    NOTE,
    UNKNOWN,
    /** The user may continue after accepting it. */
    WARNING,
    BLOCKER
}
