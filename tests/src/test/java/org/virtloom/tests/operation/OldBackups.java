package org.virtloom.tests.operation;

import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainRef;

/** Backups as the released version made them. */
public final class OldBackups {
    public static final String CHECKPOINT = "backup-20300102-030400";

    private OldBackups() {}

    /** A full backup of vda. */
    public static DomainBackupBegin begin(DomainRef machine, String file) {
        return new DomainBackupBegin(
                machine,
                "<domainbackup mode='push'><disks><disk name='vda' backup='yes' type='file'><target file='%s'/><driver type='qcow2'/></disk></disks></domainbackup>"
                        .formatted(file),
                checkpoint(file),
                0);
    }

    public static String checkpoint(String file) {
        return "<domaincheckpoint><name>%s</name><description>Virtloom backup: unconfirmed\nvda full: %s</description><disks><disk name='vda' checkpoint='bitmap'/></disks></domaincheckpoint>"
                .formatted(CHECKPOINT, file);
    }
}
