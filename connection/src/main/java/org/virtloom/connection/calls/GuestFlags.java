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

    public static final int START_PAUSED = 1;
    /** The host forces the machine off when the connection that started it ends. */
    public static final int START_UNTIL_DISCONNECTED = 1 << 1;

    public static final int START_RESET_VARIABLES = 1 << 5;

    public static final int SHUT_DOWN_BY_ACPI = 1;
    public static final int SHUT_DOWN_BY_AGENT = 1 << 1;

    // With neither of these, the keys that are sent replace all others.
    public static final int KEYS_APPEND = 1;
    public static final int KEYS_REMOVE = 1 << 1;

    private GuestFlags() {}
}
