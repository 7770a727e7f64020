package org.virtloom.model.network;

import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;

/** The parts of a network that can be changed while it runs. */
public enum NetworkSection {
    IP_DHCP_HOST(4, "dhcp", "host"),
    IP_DHCP_RANGE(5, "dhcp", "range"),
    PORTGROUP(9, "", "portgroup"),
    DNS_HOST(10, "dns", "host"),
    DNS_TXT(11, "dns", "txt"),
    DNS_SRV(12, "dns", "srv");

    private final int code;
    private final String holder;
    private final String element;

    NetworkSection(int code, String holder, String element) {
        this.code = code;
        this.holder = holder;
        this.element = element;
    }

    public int code() {
        return code;
    }

    public String element() {
        return element;
    }

    /** virsh's name for it. */
    public String word() {
        return Words.of(this).replace('_', '-');
    }

    /** Whether its entries lie within one of the network's {@code <ip>} elements. */
    public boolean isDhcp() {
        return holder.equals("dhcp");
    }

    /** The element that holds its entries. It is created if it is missing. */
    public XmlElement holderIn(XmlElement network, int block) {
        return holder.isEmpty() ? network : (isDhcp() ? network.children("ip").get(block) : network).ensure(holder);
    }
}
