package org.virtloom.connection.operation;

import java.util.Map;
import org.virtloom.connection.calls.DomainAttachDevice;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainDetachDevice;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainReboot;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.calls.DomainResume;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.DomainShutdown;
import org.virtloom.connection.calls.DomainShutdownBy;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainStartWith;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.DomainSuspendGuest;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.DomainWakeUp;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.domain.EventKind;

/** The events that libvirt sends because of a call. Activity shows them as part of the job that made the call. */
final class CallEvents {
    private static final ExpectedEvents START =
            ExpectedEvents.due(EventKind.STARTED).or(EventKind.RESUMED, EventKind.FAILED);
    private static final ExpectedEvents SHUTDOWN = ExpectedEvents.due(EventKind.SHUTTING_DOWN, EventKind.STOPPED);
    private static final ExpectedEvents HOLDING =
            ExpectedEvents.due(EventKind.RESUMED).or(EventKind.PAUSED, EventKind.JOB_ENDED);
    private static final ExpectedEvents SAVE = HOLDING.and(ExpectedEvents.due(EventKind.SAVED));

    private static final Map<Class<?>, ExpectedEvents> BY_CALL = Map.ofEntries(
            Map.entry(DomainStart.class, START),
            Map.entry(DomainStartWith.class, START),
            Map.entry(DomainRestoreFromFile.class, START.or(EventKind.PAUSED)),
            Map.entry(DomainSuspend.class, ExpectedEvents.due(EventKind.PAUSED)),
            Map.entry(DomainResume.class, ExpectedEvents.due(EventKind.RESUMED)),
            Map.entry(DomainShutdown.class, SHUTDOWN),
            Map.entry(DomainShutdownBy.class, SHUTDOWN),
            Map.entry(DomainReboot.class, ExpectedEvents.due(EventKind.REBOOTED, EventKind.SHUTTING_DOWN)),
            Map.entry(DomainReset.class, ExpectedEvents.due(EventKind.REBOOTED)),
            Map.entry(DomainDestroy.class, ExpectedEvents.due(EventKind.FORCED_OFF)),
            Map.entry(DomainManagedSave.class, SAVE),
            Map.entry(DomainSaveToFile.class, SAVE),
            Map.entry(DomainCoreDump.class, HOLDING),
            Map.entry(DomainSuspendGuest.class, ExpectedEvents.due(EventKind.ASLEEP)),
            Map.entry(DomainWakeUp.class, ExpectedEvents.due(EventKind.STARTED, EventKind.RESUMED)),
            Map.entry(DomainDefine.class, ExpectedEvents.due(EventKind.DEFINED)),
            Map.entry(DomainUndefine.class, ExpectedEvents.due(EventKind.UNDEFINED)),
            Map.entry(
                    DomainRename.class,
                    ExpectedEvents.due(EventKind.RENAMED).or(EventKind.UNDEFINED, EventKind.DEFINED)),
            Map.entry(DomainSetMetadata.class, ExpectedEvents.due(EventKind.METADATA)),
            Map.entry(DomainAttachDevice.class, ExpectedEvents.due(EventKind.DEVICE_ADDED)),
            Map.entry(DomainDetachDevice.class, ExpectedEvents.due(EventKind.DEVICE_REMOVED)),
            Map.entry(DomainBackupBegin.class, ExpectedEvents.OF_BACKUP),
            Map.entry(DomainBlockCopy.class, ExpectedEvents.OF_BLOCK_JOB),
            Map.entry(DomainBlockCommit.class, ExpectedEvents.OF_BLOCK_JOB),
            Map.entry(DomainBlockRebase.class, ExpectedEvents.OF_BLOCK_JOB),
            Map.entry(SnapshotCreate.class, HOLDING.or(EventKind.DEFINED)),
            Map.entry(
                    SnapshotDelete.class,
                    HOLDING.or(EventKind.BLOCK_JOB_READY, EventKind.BLOCK_JOB_DONE, EventKind.DEFINED)),
            Map.entry(
                    SnapshotRevert.class,
                    HOLDING.or(EventKind.STARTED, EventKind.STOPPED, EventKind.DEFINED, EventKind.FAILED)));

    private CallEvents() {}

    static ExpectedEvents of(Call<?> call) {
        ExpectedEvents usual = BY_CALL.getOrDefault(call.getClass(), ExpectedEvents.NONE);
        if (call instanceof DomainStartWith start && (start.flags() & GuestFlags.START_PAUSED) != 0) {
            return usual.and(ExpectedEvents.due(EventKind.PAUSED));
        }
        return call instanceof DomainSuspendGuest sleep && sleep.target() == GuestFlags.SUSPEND_TO_DISK
                ? usual.and(SHUTDOWN)
                : usual;
    }
}
