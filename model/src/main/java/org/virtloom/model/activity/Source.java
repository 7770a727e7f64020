package org.virtloom.model.activity;

/** What caused a job or an event. */
public enum Source {
    WINDOW,
    COMMAND,
    /** A scheduled run of {@code run-due}. */
    SCHEDULE,
    /** Another program, the guest or the host. */
    ELSEWHERE,
    /** It happened while Virtloom was not connected, and was detected on connecting. */
    NOT_CONNECTED
}
