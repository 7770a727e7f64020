package org.virtloom.connection.query;

import java.util.List;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;

/** Reads of pools and volumes. */
public final class StorageQueries {

    private StorageQueries() {}

    public static HostQuery<List<PoolDetails>> pools() {
        return driver -> new Pools(driver).list();
    }

    public static HostQuery<List<PoolType>> poolTypes() {
        return driver -> new Pools(driver).supportedTypes();
    }

    /** The exports or targets of a server, or with no server the host's own volume groups. */
    public static HostQuery<List<PoolSource>> sources(PoolType type, String server) {
        return driver -> new Pools(driver).findSources(type, server);
    }

    /** One round trip: names only. */
    public static HostQuery<List<Volume>> volumeNames(PoolDetails pool) {
        return driver -> new Volumes(driver).list(pool);
    }

    public static HostQuery<List<Volume>> details(List<Volume> listed) {
        return driver -> new Volumes(driver).describe(listed);
    }

    public static HostQuery<Volume> volume(String pool, String name) {
        return driver -> new Volumes(driver).describe(pool, name);
    }

    /** Who uses these volumes, as far as the pools know. */
    public static HostQuery<StorageMap> usage(List<Volume> volumes) {
        return driver -> new Volumes(driver).usage(volumes);
    }
}
