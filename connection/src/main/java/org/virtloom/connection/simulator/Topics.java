package org.virtloom.connection.simulator;

import org.virtloom.connection.simulator.backup.BackupCalls;
import org.virtloom.connection.simulator.block.BlockJobCalls;
import org.virtloom.connection.simulator.console.ConsoleCalls;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.simulator.domain.DomainCalls;
import org.virtloom.connection.simulator.domain.EditingCalls;
import org.virtloom.connection.simulator.domain.LifecycleCalls;
import org.virtloom.connection.simulator.domain.MetadataCalls;
import org.virtloom.connection.simulator.domain.StatisticsCalls;
import org.virtloom.connection.simulator.host.HostCalls;
import org.virtloom.connection.simulator.host.HostLoadCalls;
import org.virtloom.connection.simulator.host.HostObjectCalls;
import org.virtloom.connection.simulator.host.NodeCalls;
import org.virtloom.connection.simulator.migration.MigrationCalls;
import org.virtloom.connection.simulator.network.NetworkCalls;
import org.virtloom.connection.simulator.snapshot.SnapshotCalls;
import org.virtloom.connection.simulator.storage.PoolCalls;
import org.virtloom.connection.simulator.storage.StorageCalls;

/** Puts the calls of all topics together. */
final class Topics {
    static final Handlers ALL = new Handlers();

    static {
        HostCalls.register(ALL);
        HostLoadCalls.register(ALL);
        MetadataCalls.register(ALL);
        MigrationCalls.register(ALL);
        DomainCalls.register(ALL);
        LifecycleCalls.register(ALL);
        StatisticsCalls.register(ALL);
        EditingCalls.register(ALL);
        StorageCalls.register(ALL);
        PoolCalls.register(ALL);
        NetworkCalls.register(ALL);
        NodeCalls.register(ALL);
        HostObjectCalls.register(ALL);
        BlockJobCalls.register(ALL);
        SnapshotCalls.register(ALL);
        BackupCalls.register(ALL);
        ConsoleCalls.register(ALL);
        SimulatedJob.register(ALL);
    }

    private Topics() {}
}
