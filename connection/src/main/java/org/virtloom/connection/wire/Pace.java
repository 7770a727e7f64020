package org.virtloom.connection.wire;

/** How long a call can keep the daemon busy. The table of calls gives it. */
public enum Pace {
    QUICK,
    /** Quick, unless a guest's process hangs. */
    WAITS,
    SLOW,
    /** The way out when a guest hangs, so it never queues behind other calls. It can take long itself. */
    URGENT
}
