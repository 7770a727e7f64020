package org.virtloom.model.migration;

/** How far a migration is. */
public enum MigrationStage {
    WAITING,
    CHECKING,
    SHUTTING_DOWN,
    PREPARING,
    /** The files of a shut-off machine are being copied. */
    COPYING,
    TRANSFERRING,
    SWITCHING,
    /** Something failed, and the hosts are asked where the guest is. */
    SETTLING,
    OVER
}
