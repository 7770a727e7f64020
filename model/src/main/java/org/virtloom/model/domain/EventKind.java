package org.virtloom.model.domain;

import java.util.List;
import java.util.Optional;

/** The events that Activity reports. Their names are stored. */
public enum EventKind {
    DEFINED,
    REDEFINED,
    UNDEFINED,
    RENAMED,
    STARTED,
    /** Only detected on connecting: the machine is still running, but in a new process. */
    RESTARTED,
    RESTORED,
    ARRIVED,
    PAUSED,
    RESUMED,
    SHUTTING_DOWN,
    STOPPED,
    FORCED_OFF,
    SAVED,
    LEFT,
    ASLEEP,
    REBOOTED,
    DEVICE_ADDED,
    DEVICE_REMOVED,
    METADATA,
    JOB_ENDED,
    BACKUP_DONE,
    BACKUP_CANCELLED,
    BLOCK_JOB_READY,
    BLOCK_JOB_DONE,
    BLOCK_JOB_CANCELLED,
    HOST_CONNECTED,
    HOST_DISCONNECTED,
    // The remaining kinds are problems.
    CRASHED,
    FAILED,
    IO_ERROR,
    UNPLUG_REFUSED,
    BLOCK_JOB_FAILED,
    BACKUP_FAILED,
    HOST_FAILED;

    private static final int SHUTDOWN = 6;
    private static final int BY_THE_HOST = 2;

    /** Maps libvirt's event codes; empty for an unknown event of a newer daemon, and for a redundant one. */
    public static Optional<EventKind> ofLifecycle(int kind, int detail) {
        // QEMU reports a shutdown also when the host ends it, after a save or a migration. The next event says why.
        if (kind == SHUTDOWN && detail == BY_THE_HOST) {
            return Optional.empty();
        }
        List<List<EventKind>> byKind = List.of(
                List.of(DEFINED, REDEFINED, DEFINED, REDEFINED),
                List.of(UNDEFINED),
                List.of(STARTED, ARRIVED, RESTORED, RESTORED),
                List.of(PAUSED),
                List.of(RESUMED),
                List.of(STOPPED, FORCED_OFF, CRASHED, LEFT, SAVED, FAILED),
                List.of(SHUTTING_DOWN),
                List.of(ASLEEP),
                List.of(CRASHED));
        return kind < 0 || kind >= byKind.size()
                ? Optional.empty()
                : Optional.of(byKind.get(kind)
                        .get(detail >= 0 && detail < byKind.get(kind).size() ? detail : 0));
    }

    public boolean isTrouble() {
        return compareTo(CRASHED) >= 0;
    }

    /** Maps the kinds that the same call can cause to a single kind. */
    public EventKind family() {
        return switch (this) {
            case REDEFINED -> DEFINED;
            case RESTORED -> STARTED;
            default -> this;
        };
    }

    /** Whether the event changes the machine's run state. */
    public boolean changesState() {
        return switch (this) {
            case STARTED,
                    RESTARTED,
                    RESTORED,
                    ARRIVED,
                    PAUSED,
                    RESUMED,
                    STOPPED,
                    FORCED_OFF,
                    SAVED,
                    LEFT,
                    ASLEEP,
                    CRASHED,
                    FAILED -> true;
            default -> false;
        };
    }
}
