package org.virtloom.model.backup;

import java.util.Set;

/**
 * The user's options for a backup.
 *
 * @param folder a path on the host, or the name of a pool of files
 * @param plan the id of the plan or command that makes the backup; empty for a manual one. Each id has its own chains,
 *     so that pruning one never harms another
 * @param full whether to copy everything, even where an incremental backup is possible
 * @param leftOut the targets of the disks that are not copied
 */
public record BackupRequest(String folder, String plan, boolean full, Set<String> leftOut) {
    public static BackupRequest to(String folder) {
        return new BackupRequest(folder, "", false, Set.of());
    }
}
