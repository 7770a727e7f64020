package org.virtloom.connection.calls;

/** The flags of the calls about snapshots. */
public final class SnapshotFlags {
    public static final int CREATE_REDEFINE = 1;
    public static final int CREATE_CURRENT = 1 << 1;
    public static final int CREATE_DISK_ONLY = 1 << 4;
    public static final int CREATE_QUIESCE = 1 << 6;
    public static final int CREATE_ATOMIC = 1 << 7;
    public static final int CREATE_LIVE = 1 << 8;

    public static final int REVERT_RUNNING = 1;
    public static final int REVERT_PAUSED = 1 << 1;
    public static final int REVERT_FORCE = 1 << 2;

    public static final int DELETE_CHILDREN = 1;
    public static final int DELETE_METADATA_ONLY = 1 << 1;

    private SnapshotFlags() {}
}
