package org.virtloom.model.network;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The addresses that a host's networks and interfaces already use. */
public record AddressPlan(List<VirtualNetwork> networks, List<HostInterface> interfaces) {
    /** The names of the networks and host interfaces that share addresses with a subnet. */
    public List<String> overlapping(Subnet subnet) {
        return overlapping(subnet, "");
    }

    public List<String> overlapping(VirtualNetwork network) {
        return network.subnets().stream()
                .flatMap(subnet -> overlapping(subnet, network.name()).stream())
                .distinct()
                .toList();
    }

    /** A private /24 that overlaps nothing; empty if there is none. */
    public String suggestion() {
        return Stream.of("192.168.", "172.30.", "10.200.")
                .flatMap(start -> IntStream.range(100, 255).mapToObj(third -> start + third + ".0"))
                .flatMap(address -> Ip.read(address).stream())
                .map(address -> new Subnet(address, 24))
                .filter(subnet -> overlapping(subnet).isEmpty())
                .findFirst()
                .map(Subnet::toString)
                .orElse("");
    }

    // A network's own bridge is one of the host's interfaces too.
    private List<String> overlapping(Subnet subnet, String except) {
        return Stream.concat(
                        networks.stream()
                                .filter(other -> !other.name().equals(except) && other.overlaps(subnet))
                                .map(VirtualNetwork::name),
                        interfaces.stream()
                                .filter(device -> device.subnets().stream().anyMatch(subnet::overlaps))
                                .map(HostInterface::name)
                                .filter(device -> networks.stream()
                                        .noneMatch(network -> network.bridge().equals(device)
                                                && !network.blocks().isEmpty())))
                .toList();
    }
}
