package org.virtloom.model.restore;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.text.Text;

/**
 * Everything that the restore of a machine creates.
 *
 * @param state the UEFI variables and the TPM's files
 * @param tpmFolder where the host keeps the state of this UUID's TPM; empty if it does not report
 */
public record RestorePlan(
        String name, UUID uuid, String xml, List<RestoredDisk> disks, List<StateFile> state, String tpmFolder) {
    /** A small file of the backup, by its whole path, and the path that its copy gets. */
    public record StateFile(Backup.Role role, Backup.File file, String path) {}

    public boolean hasTpmState() {
        return state.stream().anyMatch(file -> file.role() == Backup.Role.TPM_STATE);
    }

    public List<Text> words() {
        return Stream.concat(
                        disks.stream().map(RestoredDisk::words),
                        state.stream().map(file -> Text.named("restore.plan.state", file.role(), file.path())))
                .toList();
    }
}
