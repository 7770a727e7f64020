package org.virtloom.connection.inventory;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.calls.DeviceAddedEvent;
import org.virtloom.connection.calls.DeviceRemovalFailedEvent;
import org.virtloom.connection.calls.DeviceRemovedEvent;
import org.virtloom.connection.calls.DomainEvent;
import org.virtloom.connection.calls.IoErrorEvent;
import org.virtloom.connection.calls.JobCompletedEvent;
import org.virtloom.connection.calls.LifecycleEvent;
import org.virtloom.connection.calls.MetadataEvent;
import org.virtloom.connection.calls.RebootEvent;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.job.DomainJob;

/** Converts libvirt's events for Activity. Very frequent kinds of event are left out. */
final class LoggedEvents {
    private LoggedEvents() {}

    static Optional<Change> of(DomainEvent event, Instant now) {
        return kind(event)
                .map(kind -> new Change.Happened(
                        now.toEpochMilli(),
                        event.domain().uuid(),
                        event.domain().name(),
                        kind,
                        detail(event)));
    }

    private static Optional<EventKind> kind(DomainEvent event) {
        if (event instanceof LifecycleEvent lifecycle) {
            return EventKind.ofLifecycle(lifecycle.kind(), lifecycle.detail());
        }
        if (event instanceof JobCompletedEvent ended) {
            return Optional.of(kindOf(DomainJob.ofCompletedEvent(ended.stats())));
        }
        if (event instanceof BlockJobEvent job) {
            return Optional.of(
                    switch (job.status()) {
                        case BlockFlags.EVENT_READY -> EventKind.BLOCK_JOB_READY;
                        case BlockFlags.EVENT_COMPLETED -> EventKind.BLOCK_JOB_DONE;
                        case BlockFlags.EVENT_CANCELLED -> EventKind.BLOCK_JOB_CANCELLED;
                        default -> EventKind.BLOCK_JOB_FAILED;
                    });
        }
        return Optional.ofNullable(Map.of(
                        RebootEvent.class,
                        EventKind.REBOOTED,
                        IoErrorEvent.class,
                        EventKind.IO_ERROR,
                        DeviceAddedEvent.class,
                        EventKind.DEVICE_ADDED,
                        DeviceRemovedEvent.class,
                        EventKind.DEVICE_REMOVED,
                        DeviceRemovalFailedEvent.class,
                        EventKind.UNPLUG_REFUSED,
                        MetadataEvent.class,
                        EventKind.METADATA)
                .get(event.getClass()));
    }

    private static EventKind kindOf(DomainJob ended) {
        if (ended.operation() != DomainJob.Operation.BACKUP) {
            return EventKind.JOB_ENDED;
        }
        if (ended.succeeded()) {
            return EventKind.BACKUP_DONE;
        }
        return ended.errorMessage().isPresent() ? EventKind.BACKUP_FAILED : EventKind.BACKUP_CANCELLED;
    }

    private static String detail(DomainEvent event) {
        if (event instanceof JobCompletedEvent ended) {
            return DomainJob.ofCompletedEvent(ended.stats()).errorMessage().orElse("");
        }
        if (event instanceof BlockJobEvent job) {
            return job.disk();
        }
        if (event instanceof DeviceAddedEvent added) {
            return added.alias();
        }
        if (event instanceof DeviceRemovalFailedEvent refusal) {
            return refusal.alias();
        }
        return event instanceof DeviceRemovedEvent removed ? removed.alias() : "";
    }
}
