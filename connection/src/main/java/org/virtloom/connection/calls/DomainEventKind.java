package org.virtloom.connection.calls;

import org.virtloom.connection.wire.Event;

/** The domain events that one can subscribe to, with libvirt's id for each. */
public enum DomainEventKind {
    LIFECYCLE(0, LifecycleEvent.class),
    REBOOT(1, RebootEvent.class),
    IO_ERROR(6, IoErrorEvent.class),
    TRAY(10, TrayEvent.class),
    BALLOON(13, BalloonEvent.class),
    DEVICE_REMOVED(15, DeviceRemovedEvent.class),
    BLOCK_JOB(16, BlockJobEvent.class),
    TUNABLE(17, TunableEvent.class),
    AGENT(18, AgentEvent.class),
    DEVICE_ADDED(19, DeviceAddedEvent.class),
    MIGRATION_ITERATION(20, MigrationIterationEvent.class),
    JOB_COMPLETED(21, JobCompletedEvent.class),
    DEVICE_REMOVAL_FAILED(22, DeviceRemovalFailedEvent.class),
    METADATA(23, MetadataEvent.class);

    private final int id;
    private final Class<? extends DomainEvent> type;

    DomainEventKind(int id, Class<? extends DomainEvent> type) {
        this.id = id;
        this.type = type;
    }

    public int id() {
        return id;
    }

    public boolean matches(Event event) {
        return type.isInstance(event);
    }
}
