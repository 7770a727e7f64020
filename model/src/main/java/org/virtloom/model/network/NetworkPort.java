package org.virtloom.model.network;

import java.util.UUID;
import org.virtloom.model.xml.XmlElement;

/** The port through which a running machine is connected to a network. */
public record NetworkPort(UUID uuid, String owner, String mac, String group, String plug) {
    public static NetworkPort of(UUID uuid, XmlElement xml) {
        return new NetworkPort(
                uuid,
                xml.childText("owner", "name").orElse(""),
                xml.childAttribute("mac", "address").orElse(""),
                xml.childText("group").orElse(""),
                xml.childAttribute("plug", "bridge")
                        .or(() -> xml.childAttribute("plug", "dev"))
                        .or(() -> xml.childAttribute("plug", "type"))
                        .orElse(""));
    }
}
