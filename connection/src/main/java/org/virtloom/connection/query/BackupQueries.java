package org.virtloom.connection.query;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.backup.BackupSet;

/** The backups in a host's folders. An empty machine stands for all. */
public final class BackupQueries {
    /** By {@link BackupName#keyOf}. It is cheap. */
    public static final HostQuery<Map<String, Instant>> LATEST = driver -> new BackupFolders(driver).latest();

    private BackupQueries() {}

    public static HostQuery<BackupSet> in(String folder, Optional<UUID> machine) {
        return driver -> new BackupFolders(driver).read(folder, machine);
    }

    public static HostQuery<List<BackupSet>> inAllPools(Optional<UUID> machine) {
        return driver -> new BackupFolders(driver).readAll(machine);
    }
}
