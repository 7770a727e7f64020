package org.virtloom.model.creation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.Pool;

/**
 * What a host offers for a new machine, and what can be set up on it.
 *
 * @param platform the requested one of {@code platforms}, with its details. Without one, a machine can be created only
 *     from XML
 * @param pools the running ones, the stopped folders, and the default pool where the host has none for disks
 * @param poolSetups by name, what must be done before a pool that does not run can be used
 * @param newNetwork the default network, where the host has none and can have one
 * @param vncClipboard whether QEMU can share the clipboard over VNC
 */
public record HostOffer(
        List<GuestPlatform> platforms,
        Optional<GuestPlatform> platform,
        List<Pool> pools,
        Map<String, HostSetup> poolSetups,
        List<VirtualNetwork> networks,
        Optional<NewNetwork> newNetwork,
        boolean vncClipboard,
        HostInfo info,
        List<String> machineNames) {
    /** The name of the default pool and the default network, which all libvirt tools look for. */
    public static final String DEFAULT = "default";

    public Optional<Pool> pool(String name) {
        return pools.stream().filter(pool -> pool.name().equals(name)).findFirst();
    }

    /** What must be done before a machine can start on this network. */
    Optional<HostSetup> networkSetup(String name) {
        return newNetwork
                .filter(planned -> planned.name().equals(name))
                .<HostSetup>map(HostSetup.CreateNetwork::new)
                .or(() -> networks.stream()
                        .filter(each ->
                                each.name().equals(name) && !each.state().active())
                        .findFirst()
                        .map(stopped -> new HostSetup.Start(stopped.object())));
    }
}
