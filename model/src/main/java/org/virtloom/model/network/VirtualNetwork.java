package org.virtloom.model.network;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;

/** A virtual network as its XML describes it, using the live XML while it is active. Missing values are empty. */
public record VirtualNetwork(
        String name,
        UUID uuid,
        ObjectState state,
        String forward,
        String bridge,
        List<Block> blocks,
        List<NetworkEntry> entries) {
    /** One {@code <ip>} element. {@code index} is its position, which a network update uses to identify it. */
    public record Block(int index, Subnet subnet) {}

    public static VirtualNetwork of(UUID uuid, ObjectState state, XmlElement xml) {
        List<XmlElement> ips = xml.children("ip");
        List<Block> blocks = IntStream.range(0, ips.size())
                .boxed()
                .flatMap(index -> Subnet.of(ips.get(index)).map(subnet -> new Block(index, subnet)).stream())
                .toList();
        return new VirtualNetwork(
                xml.childText("name").orElse(""),
                uuid,
                state,
                xml.child("forward")
                        .map(forward -> forward.attribute("mode").orElse("nat"))
                        .orElse("isolated"),
                xml.childAttribute("bridge", "name")
                        .or(() -> xml.childAttribute("forward", "dev"))
                        .orElse(""),
                blocks,
                NetworkEntry.allIn(xml));
    }

    public HostObject object() {
        return new HostObject(HostObject.Kind.NETWORK, name, uuid);
    }

    /**
     * Rejects an entry whose addresses DHCP cannot assign, or that conflicts with an entry other than the replaced one.
     */
    public void requireFits(NetworkEntry entry, Optional<NetworkEntry> replaced) throws InputException {
        if (entry.section().isDhcp()) {
            boolean range = entry.section() == NetworkSection.IP_DHCP_RANGE;
            Ip first = Ip.parse(entry.get(range ? "@start" : "@ip"));
            if (blockFor(first).index() != entry.block()) {
                throw new InputException(Text.of("networks.blockChanged"));
            }
            if (range) {
                requireRange(first, Ip.parse(entry.get("@end")));
            }
        }
        for (NetworkEntry other : entries) {
            if (!replaced.equals(Optional.of(other)) && entry.clashesWith(other)) {
                throw new InputException(Text.of("networks.clash", other.summary()));
            }
        }
    }

    public void requireRange(Ip start, Ip end) throws InputException {
        if (!blockFor(end).subnet().contains(start) || start.compareTo(end) > 0) {
            throw new InputException(Text.of("networks.badRange"));
        }
    }

    public Text modeInWords() {
        return Words.constant(NetworkMode.class, forward)
                .map(NetworkMode::words)
                .orElse(Text.verbatim(forward));
    }

    public List<Subnet> subnets() {
        return blocks.stream().map(Block::subnet).toList();
    }

    public List<NetworkEntry> entries(NetworkSection section) {
        return entries.stream().filter(entry -> entry.section() == section).toList();
    }

    public boolean overlaps(Subnet other) {
        return blocks.stream().anyMatch(block -> block.subnet().overlaps(other));
    }

    /** The block in which DHCP can hand out an address. */
    public Block blockFor(Ip address) throws InputException {
        Block found = blocks.stream()
                .filter(block -> block.subnet().contains(address))
                .findFirst()
                .orElseThrow(() -> new InputException(Text.of(
                        "networks.outside",
                        address,
                        Listing.of(subnets().stream().map(Subnet::toString).toList()))));
        Subnet subnet = found.subnet();
        if (address.equals(subnet.address())
                || address.equals(subnet.first())
                || (!address.v6() && address.equals(subnet.last()))) {
            throw new InputException(Text.of("networks.reserved", address));
        }
        return found;
    }
}
