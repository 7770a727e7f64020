package org.virtloom.connection.query;

import org.virtloom.model.backup.BackupSet;
import java.util.Optional;
import java.time.Instant;
import org.virtloom.connection.driver.HostQuery;
import java.util.UUID;
import java.util.List;
import java.util.Map;
import org.virtloom.connection.api.backup.BackupFolders;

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
