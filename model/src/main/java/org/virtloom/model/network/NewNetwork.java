package org.virtloom.model.network;

import java.util.List;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * A network to be made.
 *
 * @param device the host's bridge for {@code BRIDGE}; otherwise the only interface to forward to, or empty for any
 */
public record NewNetwork(
        String name, NetworkMode mode, String device, List<Subnet> subnets, boolean dhcp, String domain) {
    /** The name of libvirt's usual NAT network. */
    public static final String DEFAULT = "default";

    public String toXml() {
        XmlElement network = XmlParser.newElement("network");
        network.add("name").setText(name);
        new XmlPath("forward/@mode").set(network, mode == NetworkMode.ISOLATED ? "" : Words.of(mode));
        if (!device.isEmpty()) {
            new XmlPath(mode == NetworkMode.BRIDGE ? "bridge/@name" : "forward/@dev").set(network, device);
        }
        if (mode == NetworkMode.NAT
                && subnets.stream().anyMatch(subnet -> subnet.address().v6())) {
            new XmlPath("forward/nat/@ipv6").set(network, "yes");
        }
        if (!domain.isEmpty()) {
            new XmlPath("domain/@name").set(network, domain);
            // Without this, the host's and the network's DNS servers could forward queries to each other forever.
            new XmlPath("domain/@localOnly").set(network, "yes");
        }
        for (Subnet subnet : subnets) {
            XmlElement ip = network.add("ip");
            ip.setAttribute("family", subnet.address().v6() ? "ipv6" : "ipv4");
            ip.setAttribute("address", subnet.address().toString());
            ip.setAttribute("prefix", Integer.toString(subnet.prefix()));
            if (dhcp) {
                new XmlPath("dhcp/range/@start")
                        .set(ip, subnet.dhcpRange().get(0).toString());
                new XmlPath("dhcp/range/@end").set(ip, subnet.dhcpRange().get(1).toString());
            }
        }
        return network.toTidyXml();
    }
}
