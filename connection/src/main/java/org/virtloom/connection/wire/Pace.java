package org.virtloom.connection.wire;

/** How long a call can keep the daemon busy. The table of calls gives it. */
public enum Pace {
    QUICK,
    /** Quick, unless a guest's process hangs. */
    WAITS,
    SLOW,
    /** A call that stops a hung guest, so it never queues behind other calls. It can take long itself. */
    URGENT
}
