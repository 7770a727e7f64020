package org.virtloom.model.network;

import java.util.List;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.xml.XmlElement;

/** A network interface of the host itself. */
public record HostInterface(String name, String mac, boolean active, String type, String link, List<Subnet> subnets) {
    public HostObject object() {
        return new HostObject(HostObject.Kind.INTERFACE, name, mac);
    }

    public ObjectState state() {
        return new ObjectState(active, true, false);
    }

    public static HostInterface of(String name, String mac, boolean active, XmlElement xml) {
        return new HostInterface(
                name,
                mac,
                active,
                xml.attribute("type").orElse(""),
                xml.childAttribute("link", "state").orElse(""),
                xml.children("protocol").stream()
                        .flatMap(protocol -> protocol.children("ip").stream())
                        .flatMap(ip -> Subnet.of(ip).stream())
                        .toList());
    }
}
