package org.virtloom.model.snapshot;

/** Where a snapshot keeps what it holds. */
public enum SnapshotKind {
    /** Inside the disks' own images, with the memory of an active domain. */
    INTERNAL,
    /** The images are frozen and new overlays take the writes; the memory goes to a file. */
    WITH_MEMORY,
    /** Overlays, without the memory. */
    DISK_ONLY;

    public boolean isExternal() {
        return this != INTERNAL;
    }
}
