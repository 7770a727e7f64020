package org.virtloom.connection.calls;

/** Flag bits and numbers of libvirt's API, grouped by the argument that takes them. */
public final class Flags {
    private Flags() {}

    /** Filters for lists of domains. */
    public static final class Listing {
        public static final int ALL = 0;
        public static final int ACTIVE = 1;
        public static final int INACTIVE = 1 << 1;
        public static final int PERSISTENT = 1 << 2;
        public static final int TRANSIENT = 1 << 3;
        public static final int RUNNING = 1 << 4;
        public static final int PAUSED = 1 << 5;
        public static final int SHUT_OFF = 1 << 6;
        public static final int OTHER_STATE = 1 << 7;
        public static final int MANAGED_SAVE = 1 << 8;
        public static final int NO_MANAGED_SAVE = 1 << 9;
        public static final int AUTOSTART = 1 << 10;
        public static final int NO_AUTOSTART = 1 << 11;
        public static final int HAS_SNAPSHOT = 1 << 12;

        private Listing() {}
    }

    /** Groups of bulk statistics, and the flag that skips what a busy domain cannot give at once. */
    public static final class Stats {
        public static final int STATE = 1;
        public static final int CPU = 1 << 1;
        public static final int BALLOON = 1 << 2;
        public static final int INTERFACE = 1 << 4;
        public static final int BLOCK = 1 << 5;
        public static final int NO_WAIT = 1 << 29;

        private Stats() {}
    }

    /** Which of a domain's documents to read. */
    public static final class Xml {
        public static final int MIGRATABLE = 8;
        public static final int SECURE = 1;
        public static final int INACTIVE = 1 << 1;

        private Xml() {}
    }

    /** Which configuration a call changes. The persistent one is normally changed by defining it again. */
    public static final class Affect {
        public static final int CONFIG = 2;
        public static final int LIVE = 1;

        private Affect() {}
    }

    /** What may be removed along with a domain's definition. */
    public static final class Undefine {
        public static final int SNAPSHOTS_METADATA = 2;
        public static final int NVRAM = 4;
        public static final int KEEP_NVRAM = 8;
        public static final int CHECKPOINTS_METADATA = 16;
        public static final int KEEP_TPM = 64;
        public static final int MANAGED_SAVE = 1;

        private Undefine() {}
    }

    /** The kinds of {@code LifecycleEvent}. */
    public static final class Lifecycle {
        public static final int DEFINED = 0;
        public static final int UNDEFINED = 1;
        public static final int STARTED = 2;
        public static final int SUSPENDED = 3;
        public static final int RESUMED = 4;
        public static final int STOPPED = 5;
        public static final int SHUTDOWN = 6;

        private Lifecycle() {}
    }
}
