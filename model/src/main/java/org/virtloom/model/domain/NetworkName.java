package org.virtloom.model.domain;

import java.util.Optional;
import org.virtloom.model.xml.XmlElement;

/** What an interface is connected to: a virtual network, or else a bridge or other device of the host. */
public record NetworkName(String name, boolean bridge) {
    /** The live XML of an interface on a virtual network also names that network's bridge, which is ignored. */
    public static Optional<NetworkName> of(XmlElement nic) {
        return nic.childAttribute("source", "network")
                .map(name -> new NetworkName(name, false))
                .or(() -> nic.childAttribute("source", "bridge")
                        .or(() -> nic.childAttribute("source", "dev"))
                        .map(name -> new NetworkName(name, true)));
    }

    /** Connects an interface to this network or bridge. A direct (macvtap) interface keeps its type. */
    public void connect(XmlElement nic) {
        if (bridge && nic.childAttribute("source", "dev").isPresent()) {
            nic.ensure("source").setAttribute("dev", name);
            return;
        }
        String kind = bridge ? "bridge" : "network";
        nic.removeChildren("source");
        nic.setAttribute("type", kind);
        nic.add("source").setAttribute(kind, name);
    }
}
