package org.virtloom.ui.host.storage;

import org.virtloom.connection.query.HostQueries;
import org.virtloom.ui.fleet.MovedMachines;
import org.virtloom.ui.host.items.HostScope;

/** The Storage page: pools, and the volumes of the selected one. */
public record StorageViewModel(PoolsViewModel pools, VolumesViewModel volumes) {
    public static StorageViewModel of(HostScope scope, MovedMachines moves) {
        scope.follow(HostQueries.Topic.POOLS);
        PoolsViewModel pools = new PoolsViewModel(scope);
        return new StorageViewModel(pools, new VolumesViewModel(pools).withManagement(moves));
    }
}
