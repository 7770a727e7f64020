package org.virtloom.connection.calls;

/** Flag bits and numbers of the block job calls. */
public final class BlockFlags {
    public static final int COPY_SHALLOW = 1;
    public static final int COPY_REUSE = 1 << 1;
    public static final int COPY_TRANSIENT_JOB = 1 << 2;
    public static final int COMMIT_ACTIVE = 1 << 2;
    public static final int COMMIT_BANDWIDTH_IN_BYTES = 1 << 4;
    public static final int REBASE_BANDWIDTH_IN_BYTES = 1 << 6;
    public static final int ABORT_WITHOUT_WAITING = 1;
    public static final int ABORT_BY_PIVOT = 1 << 1;
    public static final int STATS_OF_BACKING_IMAGES = 1 << 30;

    public static final int EVENT_COMPLETED = 0;
    public static final int EVENT_FAILED = 1;
    public static final int EVENT_CANCELLED = 2;
    public static final int EVENT_READY = 3;

    private BlockFlags() {}
}
