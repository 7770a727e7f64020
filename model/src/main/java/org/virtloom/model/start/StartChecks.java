package org.virtloom.model.start;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.HostDevice;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Finds out from the host's state why a machine did not start. What the host did not report is empty, and is never
 * treated as a cause.
 *
 * @param domain the saved document
 * @param canCreateNetworks false for a user's session daemon
 */
public record StartChecks(
        XmlElement domain,
        boolean savedState,
        Optional<List<VirtualNetwork>> networks,
        boolean canCreateNetworks,
        List<PoolDetails> pools,
        Optional<StorageMap> storage,
        Optional<List<NodeDevice>> hostDevices) {

    /** {@code fitsBadSave} says whether the host refused in a way that an unusable saved state would cause. */
    public List<Finding> findings(boolean fitsBadSave) {
        List<Finding> found = new ArrayList<>(Device.allOf(domain).stream()
                .flatMap(device -> causeIn(device).stream())
                .distinct()
                .toList());
        // A saved state has its own copy of the configuration, which an edit does not change.
        boolean needsEdit = found.stream()
                .flatMap(finding -> finding.fix().stream())
                .anyMatch(fix -> fix.kind() == Fix.Change.EJECT || fix.kind() == Fix.Change.REMOVE_DEVICE);
        if (savedState && (needsEdit || (found.isEmpty() && fitsBadSave))) {
            found.add(blocker(
                            "saved-state",
                            needsEdit ? Text.of("fixes.start.savedNeedsIt") : Text.of("fixes.start.savedUnusable"))
                    .fixedBy(Fix.Change.DISCARD_SAVED_STATE.of()));
        }
        return found;
    }

    private Optional<Finding> causeIn(Device device) {
        if (device.get("source/@startupPolicy").equals("optional")) {
            return Optional.empty();
        }
        return switch (device.xml().name()) {
            case "interface" ->
                device.get("@type").equals("network") ? network(device.get("source/@network")) : Optional.empty();
            case "disk" -> stoppedPool(device).or(() -> missingImage(device));
            case "hostdev" -> missingDevice(device);
            default -> Optional.empty();
        };
    }

    private Optional<Finding> network(String name) {
        return networks.flatMap(all -> {
            Optional<VirtualNetwork> network =
                    all.stream().filter(each -> each.name().equals(name)).findFirst();
            if (network.isEmpty()) {
                return Optional.of(blocker("network-missing", Text.of("fixes.start.networkMissing", name))
                        .fixedBy(
                                Fix.Change.CREATE_DEFAULT_NETWORK.of(name),
                                canCreateNetworks && name.equals(NewNetwork.DEFAULT)));
            }
            return network.filter(found -> !found.state().active())
                    .map(stopped -> blocker("network-inactive", Text.of("fixes.start.networkStopped", name))
                            .fixedBy(Fix.Change.START_NETWORK.of(name)));
        });
    }

    // The files of a directory pool exist even while it is inactive. Other pools must be mounted or activated.
    private Optional<Finding> stoppedPool(Device disk) {
        String image = Disks.location(disk.xml());
        boolean there = storage.flatMap(seen -> seen.volume(image)).isPresent();
        return pools.stream()
                .filter(details -> !details.state().active())
                .map(PoolDetails::pool)
                .filter(pool -> pool.name().equals(disk.get("source/@pool"))
                        || (!there
                                && !pool.type().equals("dir")
                                && !Set.of("", "/dev").contains(pool.path())
                                && image.startsWith(pool.path() + "/")))
                .findFirst()
                .map(pool -> blocker("pool-inactive", Text.of("fixes.start.poolStopped", pool.name()))
                        .fixedBy(Fix.Change.START_POOL.of(pool.name())));
    }

    private Optional<Finding> missingImage(Device disk) {
        String image = Disks.location(disk.xml());
        // A pool lists no devices outside itself, so only a file or a volume can be known to be missing.
        boolean listed = Set.of("file", "volume").contains(disk.get("@type")) && !image.isEmpty();
        return storage.filter(seen -> listed && seen.lacks(image))
                .map(seen -> disk.hasMedia()
                        ? blocker("medium-missing", Text.of("fixes.start.mediumMissing", disk.summary(), image))
                                .fixedBy(Fix.Change.EJECT.of(disk.summary()))
                        : blocker("disk-missing", Text.of("fixes.start.diskMissing", disk.summary(), image)));
    }

    private Optional<Finding> missingDevice(Device device) {
        // A host that lists no devices at all cannot see them, as in a container.
        return hostDevices
                .filter(all -> !all.isEmpty()
                        && HostDevice.isMissing(
                                device.xml(),
                                all.stream()
                                        .map(each -> XmlParser.parseTrusted(each.xml()))
                                        .toList()))
                .map(all -> blocker("device-missing", Text.of("fixes.start.deviceMissing", device.title()))
                        .fixedBy(Fix.Change.REMOVE_DEVICE.of(device.title(), device.key())));
    }

    private static Finding blocker(String id, Text text) {
        return Finding.of(id, Verdict.BLOCKER, text);
    }
}
