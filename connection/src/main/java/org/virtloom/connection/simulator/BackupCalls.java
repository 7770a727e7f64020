package org.virtloom.connection.simulator;

/** Simulates backups and checkpoints. */
final class BackupCalls {
    private BackupCalls() {}

    static void register(Handlers handlers) {}
}
