package org.virtloom.model.network;

import java.util.List;
import java.util.UUID;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** A set of firewall rules for interfaces. {@code includes} names the filters that it refers to. */
public record NetworkFilter(String name, UUID uuid, String chain, int rules, List<String> includes) {
    /** A filter that is applied to a running machine's interface. */
    public record Binding(String device, String filter, String owner, String mac) {

        public HostObject object() {
            return new HostObject(HostObject.Kind.BINDING, device, filter);
        }
    }

    public HostObject object() {
        return new HostObject(HostObject.Kind.FILTER, name, uuid);
    }

    /** Why the filter of this name cannot be deleted; empty when no other includes it. */
    public static Text deleteObstacle(String name, List<NetworkFilter> all) {
        List<String> names = all.stream()
                .filter(other -> other.includes().contains(name))
                .map(NetworkFilter::name)
                .toList();
        return names.isEmpty() ? Text.NONE : Text.of("hostobjects.includedBy", Listing.of(names));
    }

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
