package org.virtloom.model.activity;

/** Where something came from. */
public enum Source {
    WINDOW,
    COMMAND,
    /** {@code run-due}. */
    SCHEDULE,
    /** Another program, the guest or the host. */
    ELSEWHERE,
    /** It was found at connecting. */
    NOT_CONNECTED
}
