package org.virtloom.connection.calls;

/** The groups of bulk statistics that cost too much to read for every domain. They combine with {@link Flags.Stats}. */
public final class DetailGroups {
    public static final int VCPU = 1 << 3;
    public static final int MEMORY = 1 << 8;
    public static final int DIRTY_RATE = 1 << 9;

    private DetailGroups() {}
}
