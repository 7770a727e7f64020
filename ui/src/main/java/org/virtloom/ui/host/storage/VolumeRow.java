package org.virtloom.ui.host.storage;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.storage.BackupVolumes;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;

/**
 * A volume in the table. Its name comes first, then its details, then its users.
 *
 * @param users empty while they are not known
 * @param overlays the names of the pool's volumes that are built on it
 * @param leftBy the machine that has moved away and left it behind
 */
public record VolumeRow(
        Volume volume,
        boolean described,
        Optional<List<ImageUse>> users,
        List<String> overlays,
        Optional<MachineViewModel> leftBy) {
    /** Everything that is known to depend on the volume. */
    List<String> dependants() {
        List<String> machines = users.orElse(List.of()).stream()
                .map(use -> use.who().toString())
                .distinct()
                .toList();
        return machines.isEmpty() ? overlays : machines;
    }

    String usedBy() {
        Optional<Text> backup = BackupVolumes.ownerOf(volume.name());
        if (backup.isPresent() && users.orElse(List.of()).isEmpty()) {
            return backup.get().toString();
        }
        if (users.isEmpty()) {
            return "…";
        }
        if (users.get().isEmpty() && leftBy.isPresent()) {
            return Messages.get(
                    "storage.oldCopy", leftBy.get().name(), leftBy.get().host().name());
        }
        if (users.get().isEmpty() && !overlays.isEmpty()) {
            return Messages.get("storage.baseOf", Listing.of(overlays));
        }
        return dependants().isEmpty()
                ? Units.noData()
                : Listing.of(dependants()).toString();
    }
}
