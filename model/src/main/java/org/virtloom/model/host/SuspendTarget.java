package org.virtloom.model.host;

/** Where a host keeps its memory while it sleeps. The names are libvirt's. */
public enum SuspendTarget {
    MEM(0),
    DISK(1),
    HYBRID(2);

    /** The daemon rejects a sleep of this length or shorter. */
    public static final long TOO_SHORT_SECONDS = 59;

    /** Virtloom cannot wake a host, so it never suspends one for longer than a week. */
    public static final int MOST_MINUTES = 7 * 24 * 60;

    public static final int LEAST_MINUTES = 2;

    private final int code;

    SuspendTarget(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }
}
