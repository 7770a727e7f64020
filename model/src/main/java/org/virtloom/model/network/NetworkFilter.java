package org.virtloom.model.network;

import java.util.List;
import java.util.UUID;
import org.virtloom.model.xml.XmlElement;

/** A set of firewall rules for interfaces. {@code includes} names the filters that it refers to. */
public record NetworkFilter(String name, UUID uuid, String chain, int rules, List<String> includes) {
    /** A filter at work on a running machine's interface. */
    public record Binding(String device, String filter, String owner, String mac) {}

    public static NetworkFilter of(String name, UUID uuid, XmlElement xml) {
        return new NetworkFilter(
                name,
                uuid,
                xml.attribute("chain").orElse("root"),
                xml.children("rule").size(),
                xml.children("filterref").stream()
                        .flatMap(included -> included.attribute("filter").stream())
                        .toList());
    }
}
