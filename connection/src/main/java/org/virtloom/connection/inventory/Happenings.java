package org.virtloom.connection.inventory;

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
import org.virtloom.model.domain.Happening;

/** Puts libvirt's events into the terms of the event log. Those that come by the hundred are left out. */
final class Happenings {
    private Happenings() {}

    static Optional<Change> of(DomainEvent event) {
        return kind(event)
                .map(kind -> new Change.Happened(
                        System.currentTimeMillis(),
                        event.domain().uuid(),
                        event.domain().name(),
                        kind,
                        detail(event)));
    }

    private static Optional<Happening> kind(DomainEvent event) {
        if (event instanceof LifecycleEvent lifecycle) {
            return Happening.ofLifecycle(lifecycle.kind(), lifecycle.detail());
        }
        if (event instanceof BlockJobEvent job) {
            return Optional.of(
                    switch (job.status()) {
                        case BlockFlags.EVENT_READY -> Happening.BLOCK_JOB_READY;
                        case BlockFlags.EVENT_COMPLETED -> Happening.BLOCK_JOB_DONE;
                        case BlockFlags.EVENT_CANCELLED -> Happening.BLOCK_JOB_CANCELLED;
                        default -> Happening.BLOCK_JOB_FAILED;
                    });
        }
        return Optional.ofNullable(Map.of(
                        RebootEvent.class,
                        Happening.REBOOTED,
                        IoErrorEvent.class,
                        Happening.IO_ERROR,
                        DeviceAddedEvent.class,
                        Happening.DEVICE_ADDED,
                        DeviceRemovedEvent.class,
                        Happening.DEVICE_REMOVED,
                        DeviceRemovalFailedEvent.class,
                        Happening.UNPLUG_REFUSED,
                        MetadataEvent.class,
                        Happening.METADATA,
                        JobCompletedEvent.class,
                        Happening.JOB_ENDED)
                .get(event.getClass()));
    }

    private static String detail(DomainEvent event) {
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
