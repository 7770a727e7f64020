package org.virtloom.connection.calls;

/** The flag bits and parameter names of libvirt's migration calls. */
public final class MigrationFlags {
    public static final int LIVE = 1;
    public static final int PEER_TO_PEER = 1 << 1;
    public static final int TUNNELLED = 1 << 2;
    public static final int PERSIST = 1 << 3;
    public static final int UNDEFINE_SOURCE = 1 << 4;
    public static final int STAY_PAUSED = 1 << 5;
    public static final int COPY_DISKS = 1 << 6;
    public static final int COPY_TOP_IMAGES = 1 << 7;
    /** Holds the domain's job on the source from the first phase to the last. */
    public static final int CHANGE_PROTECTION = 1 << 8;

    public static final int UNSAFE = 1 << 9;

    public static final int COMPRESSED = 1 << 11;
    public static final int AUTO_CONVERGE = 1 << 13;
    public static final int POST_COPY = 1 << 15;
    public static final int TLS = 1 << 16;
    public static final int PARALLEL = 1 << 17;

    public static final String DATA_URI = "migrate_uri";
    public static final String LISTEN_ADDRESS = "listen_address";
    public static final String NAME = "destination_name";
    public static final String RUNNING_XML = "destination_xml";
    public static final String SAVED_XML = "persistent_xml";
    public static final String BANDWIDTH = "bandwidth";
    public static final String DISKS = "migrate_disks";
    public static final String CONNECTIONS = "parallel.connections";

    private MigrationFlags() {}
}
