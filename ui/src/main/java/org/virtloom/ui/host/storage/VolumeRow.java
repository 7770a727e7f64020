package org.virtloom.ui.host.storage;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;

/**
 * A volume in the table. Its name comes first, then its details, then its users.
 *
 * @param users empty while they are not known
 * @param overlays the names of the pool's volumes that are built on it
 */
public record VolumeRow(Volume volume, boolean described, Optional<List<ImageUse>> users, List<String> overlays) {
    /** All that needs the volume, as far as is known. */
    List<String> dependants() {
        List<String> machines = users.orElse(List.of()).stream()
                .map(use -> use.who().toString())
                .distinct()
                .toList();
        return machines.isEmpty() ? overlays : machines;
    }

    String usedBy() {
        if (users.isEmpty()) {
            return "…";
        }
        if (users.get().isEmpty() && !overlays.isEmpty()) {
            return Messages.get("storage.baseOf", Listing.of(overlays));
        }
        return dependants().isEmpty()
                ? Units.noData()
                : Listing.of(dependants()).toString();
    }

    /** The running machines that may write to it. A backing image or an ISO is only read. */
    List<String> writers(HostViewModel host) {
        Set<String> names = Set.copyOf(List.of(volume.path(), volume.pool() + "/" + volume.name()));
        Set<UUID> running = host.machines().stream()
                .map(MachineViewModel::domain)
                .filter(domain -> domain.state().isActive())
                .map(Domain::uuid)
                .collect(Collectors.toSet());
        return users.orElse(List.of()).stream()
                .filter(use -> !volume.format().equals("iso")
                        && !use.isSnapshot()
                        && running.contains(use.domain())
                        && names.contains(HostPaths.normal(use.chain().get(0))))
                .map(ImageUse::machine)
                .distinct()
                .toList();
    }
}
