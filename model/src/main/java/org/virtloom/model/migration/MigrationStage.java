package org.virtloom.model.migration;

/** How far a migration is. */
public enum MigrationStage {
    WAITING,
    CHECKING,
    SHUTTING_DOWN,
    PREPARING,
    /** Of a machine that is shut off. */
    COPYING,
    TRANSFERRING,
    SWITCHING,
    /** Something failed, and the hosts are asked where the guest is. */
    SETTLING,
    OVER
}
