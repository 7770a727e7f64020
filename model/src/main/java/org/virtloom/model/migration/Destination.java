package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/**
 * The facts about a destination host that matter for one machine.
 *
 * @param emulator whether it has the machine's emulator, architecture, machine type and accelerator
 * @param cpu whether it can give the machine its CPU
 * @param commonCpu if it cannot, the {@code <cpu>} that all hosts of the plan can run
 * @param storage the machine's images there, and the places where copies could go
 * @param oldCopies the files that the machine left there earlier, and that are unchanged and unused
 * @param missingSecrets the UUIDs of the machine's secrets that it lacks
 * @param twinHasHistory whether a definition with the machine's UUID has snapshots or checkpoints there
 */
public record Destination(
        MoveMarks.HostName name,
        XmlElement capabilities,
        List<Resident> residents,
        Optional<HostMemory> memory,
        HostAnswer emulator,
        HostAnswer cpu,
        Optional<XmlElement> commonCpu,
        Networks networks,
        List<Pool> pools,
        StorageMap storage,
        StateFolders folders,
        List<String> oldCopies,
        List<String> missingSecrets,
        boolean twinHasHistory) {
    /**
     * Where the host keeps the machine's UEFI variables and TPM state; empty if it has none, or the host does not
     * report it.
     */
    public record StateFolders(Optional<String> variables, Optional<String> tpm) {}

    public String host() {
        return name.label();
    }
    /** A machine that is already on the destination. */
    public record Resident(String name, UUID uuid, boolean active) {}

    /**
     * What interfaces can be plugged into.
     *
     * @param virtual whether each virtual network is active; empty if the host does not list them
     * @param devices the bridges and other network devices that are known of
     * @param allDevices whether the host listed all its devices, so that any other is known to be missing
     * @param canCreate whether the daemon may create networks, which a user's session daemon may not
     */
    public record Networks(
            Optional<Map<String, Boolean>> virtual, Set<String> devices, boolean allDevices, boolean canCreate) {
        /** Every network and device that an interface could be connected to, virtual networks first. */
        public List<NetworkName> all() {
            return Stream.concat(
                            virtual.orElse(Map.of()).keySet().stream()
                                    .sorted()
                                    .map(name -> new NetworkName(name, false)),
                            devices.stream()
                                    .filter(name -> !name.equals("lo"))
                                    .sorted()
                                    .map(name -> new NetworkName(name, true)))
                    .toList();
        }
    }
}
