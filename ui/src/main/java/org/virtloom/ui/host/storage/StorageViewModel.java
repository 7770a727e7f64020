package org.virtloom.ui.host.storage;

import org.virtloom.connection.api.storage.Pools;
import org.virtloom.ui.host.items.HostScope;

/** The Storage page: pools, and the volumes of the selected one. */
public record StorageViewModel(PoolsViewModel pools, VolumesViewModel volumes) {
    public static StorageViewModel of(HostScope scope) {
        scope.follow((driver, changed) -> new Pools(driver).watch(changed));
        PoolsViewModel pools = new PoolsViewModel(scope);
        return new StorageViewModel(pools, new VolumesViewModel(pools).withManagement());
    }
}
