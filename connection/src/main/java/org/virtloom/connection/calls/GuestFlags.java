package org.virtloom.connection.calls;

/** Flag bits and numbers of the calls that reach into a guest. */
public final class GuestFlags {
    public static final int INFO_USERS = 1;
    public static final int INFO_OS = 1 << 1;
    public static final int INFO_HOST_NAME = 1 << 3;
    public static final int INFO_FILE_SYSTEMS = 1 << 4;

    public static final int SUSPEND_TO_MEMORY = 0;
    public static final int SUSPEND_TO_DISK = 1;

    public static final int DUMP_MEMORY_ONLY = 1 << 4;

    private GuestFlags() {}
}
