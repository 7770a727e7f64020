package org.virtloom.connection.operation.restore;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.host.Host;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.restore.DiskChain;

/**
 * A backup and its location.
 *
 * @param holder the host that has its folder; empty for a folder of this computer
 */
public record StoredBackup(Optional<Host> holder, BackupSet set, Backup backup) {
    public static StoredBackup on(Host host, BackupSet set, Backup backup) {
        return new StoredBackup(Optional.of(host), set, backup);
    }

    public List<DiskChain> chains() {
        return DiskChain.allOf(set, backup);
    }

    /** The attachments, named by their full paths. */
    List<Backup.File> attachments() {
        return backup.attachments().stream()
                .map(each -> DiskChain.located(set, each.file()))
                .toList();
    }

    Backup.File definition() {
        return DiskChain.located(
                set, backup.attachments(Backup.Role.DEFINITION).get(0).file());
    }
}
