package org.virtloom.model.network;

import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** An address that a network's DHCP server has handed out. An expiry of 0 is never; absent text is empty. */
public record Lease(String address, String mac, String hostName, String clientId, long expiresSeconds) {
    /**
     * The static DHCP entry that reserves this address for its client. DHCPv6 uses the client id, not the MAC address.
     */
    public NetworkEntry asStaticHost(VirtualNetwork network) throws InputException {
        Ip ip = Ip.parse(address);
        if ((ip.v6() ? clientId : mac).isEmpty()) {
            throw new InputException(Text.of("networks.anonymousLease"));
        }
        XmlElement host = XmlParser.newElement("host");
        host.setAttribute(ip.v6() ? "id" : "mac", ip.v6() ? clientId : mac);
        host.setAttribute("ip", address);
        NetworkEntry entry = NetworkEntry.of(
                NetworkSection.IP_DHCP_HOST, network.blockFor(ip).index(), host);
        if (network.entries().stream().anyMatch(entry::clashesWith)) {
            throw new InputException(Text.of("networks.alreadyStatic"));
        }
        return entry;
    }
}
