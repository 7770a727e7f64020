package org.virtloom.ui.fleet.plans;

import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.InputException;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Field;

/** The field in which a folder is chosen for the backups of many machines, on any number of hosts. */
public final class BackupDestinations {
    private BackupDestinations() {}

    /** A path, or else a pool's name. */
    public static String parse(String text) throws InputException {
        return text.isBlank() || text.contains("/") ? BackupPlan.parseFolder(text) : text.strip();
    }

    /** Offers the folders of these hosts' pools, as the answers come. */
    public static void offer(Field field, Collection<HostViewModel> hosts) {
        Set<String> folders = new TreeSet<>();
        for (HostViewModel host : hosts) {
            Futures.whenDone(
                    host.read(StorageQueries.pools()),
                    Runnable::run,
                    pools -> {
                        pools.stream()
                                .map(PoolDetails::pool)
                                .filter(pool -> pool.holdsFiles() && !pool.isTemporary())
                                .forEach(pool -> folders.add(pool.path()));
                        field.offer(folders.stream().map(Field.Choice::of).toList());
                    },
                    unread -> {});
        }
    }
}
