package org.virtloom.ui.machine.restore;

import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.ui.fleet.HostViewModel;

/** One backup, with its folder and host. */
public record Point(HostViewModel host, BackupSet set, Backup backup) {}
