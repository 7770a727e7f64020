package org.virtloom.connection.simulator;

/** Simulates block jobs. */
final class BlockJobCalls {
    private BlockJobCalls() {}

    static void register(Handlers handlers) {}

    /** A running block job blocks snapshots, backups and migration. */
    static void requireNone(SimulatedDomain domain) {}
}
