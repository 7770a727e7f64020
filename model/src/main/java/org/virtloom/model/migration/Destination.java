package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/**
 * A host, as read with one machine in mind.
 *
 * @param emulator whether it has the machine's emulator, architecture, machine type and accelerator
 * @param cpu whether it can give the machine its CPU
 * @param storage the machine's images there, and the places where copies could go
 */
public record Destination(
        String host,
        XmlElement capabilities,
        List<Resident> residents,
        Optional<HostMemory> memory,
        HostAnswer emulator,
        HostAnswer cpu,
        Networks networks,
        List<Pool> pools,
        StorageMap storage) {
    /** A machine that is there already. */
    public record Resident(String name, UUID uuid, boolean active) {}

    /**
     * What interfaces can be plugged into.
     *
     * @param virtual whether each virtual network is active; empty if the host does not list them
     * @param devices the bridges and other network devices that are known of
     * @param allDevices whether the host listed them, so that any other is absent
     */
    public record Networks(Optional<Map<String, Boolean>> virtual, Set<String> devices, boolean allDevices) {}
}
