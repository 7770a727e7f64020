package org.virtloom.model.domain;

import java.util.List;
import java.util.Map;

/** Why a domain is in its state. On the wire, each state numbers its reasons separately. */
public enum StateReason {
    UNKNOWN,
    BOOTED,
    MIGRATED,
    RESTORED,
    FROM_SNAPSHOT,
    UNPAUSED,
    MIGRATION_CANCELED,
    SAVE_CANCELED,
    WOKEN,
    CRASHED,
    POST_COPY,
    POST_COPY_FAILED,
    USER,
    MIGRATING,
    SAVING,
    DUMPING,
    IO_ERROR,
    WATCHDOG,
    SHUTTING_DOWN,
    SNAPSHOTTING,
    STARTING_UP,
    API_ERROR,
    SHUT_DOWN,
    DESTROYED,
    SAVED,
    FAILED,
    DAEMON,
    PANICKED;

    private static final Map<DomainState, List<StateReason>> BY_CODE = Map.of(
            DomainState.RUNNING,
            List.of(
                    UNKNOWN,
                    BOOTED,
                    MIGRATED,
                    RESTORED,
                    FROM_SNAPSHOT,
                    UNPAUSED,
                    MIGRATION_CANCELED,
                    SAVE_CANCELED,
                    WOKEN,
                    CRASHED,
                    POST_COPY,
                    POST_COPY_FAILED),
            DomainState.PAUSED,
            List.of(
                    UNKNOWN,
                    USER,
                    MIGRATING,
                    SAVING,
                    DUMPING,
                    IO_ERROR,
                    WATCHDOG,
                    FROM_SNAPSHOT,
                    SHUTTING_DOWN,
                    SNAPSHOTTING,
                    CRASHED,
                    STARTING_UP,
                    POST_COPY,
                    POST_COPY_FAILED,
                    API_ERROR),
            DomainState.SHUTTING_DOWN,
            List.of(UNKNOWN, USER),
            DomainState.SHUT_OFF,
            List.of(UNKNOWN, SHUT_DOWN, DESTROYED, CRASHED, MIGRATED, SAVED, FAILED, FROM_SNAPSHOT, DAEMON),
            DomainState.CRASHED,
            List.of(UNKNOWN, PANICKED));

    /** A reason from a newer daemon reads as {@link #UNKNOWN}. */
    public static StateReason of(DomainState state, long code) {
        List<StateReason> reasons = BY_CODE.getOrDefault(state, List.of());
        return code >= 0 && code < reasons.size() ? reasons.get((int) code) : UNKNOWN;
    }

    public int codeIn(DomainState state) {
        return Math.max(0, BY_CODE.getOrDefault(state, List.of()).indexOf(this));
    }

    /** Whether something went wrong that the user should look at. */
    public boolean isTrouble() {
        return switch (this) {
            case CRASHED, POST_COPY_FAILED, IO_ERROR, WATCHDOG, API_ERROR, FAILED, DAEMON, PANICKED -> true;
            default -> false;
        };
    }
}
