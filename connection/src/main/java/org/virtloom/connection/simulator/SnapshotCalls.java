package org.virtloom.connection.simulator;

/** Simulates snapshots. */
final class SnapshotCalls {
    private SnapshotCalls() {}

    static void register(Handlers handlers) {}
}
