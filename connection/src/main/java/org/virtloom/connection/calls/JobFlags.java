package org.virtloom.connection.calls;

/** The flags and codes of domain jobs and checkpoints. */
public final class JobFlags {
    public static final int STATS_COMPLETED = 1;
    public static final int STATS_KEEP_COMPLETED = 1 << 1;
    public static final int CONTROL_OK = 0;
    public static final int CONTROL_OCCUPIED = 2;

    public static final int CHECKPOINT_REDEFINE = 1;
    public static final int CHECKPOINT_XML_SECURE = 1;
    public static final int CHECKPOINT_XML_NO_DOMAIN = 1 << 1;
    public static final int BACKUP_REUSE_EXTERNAL = 1;
    public static final int CHECKPOINTS_PARENTS_FIRST = 1 << 1;
    public static final int CHECKPOINT_DELETE_CHILDREN = 1;
    public static final int CHECKPOINT_DELETE_METADATA_ONLY = 1 << 1;

    private JobFlags() {}
}
