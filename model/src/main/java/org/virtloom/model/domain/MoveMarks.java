package org.virtloom.model.domain;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * The history of a machine's migrations. It is stored in the machine's metadata, so every client sees it.
 *
 * @param home the host that it left for maintenance
 */
public record MoveMarks(Optional<HostName> home, List<OldCopy> oldCopies, List<Rewired> networks) {
    public static final String NAMESPACE = "urn:virtloom:moves:1";
    public static final String PREFIX = "virtloom";
    public static final MoveMarks NONE = new MoveMarks(Optional.empty(), List.of(), List.of());

    /**
     * Names a host to other hosts and clients.
     *
     * @param hostname as the host gives it; empty where that does not distinguish it from the other host of the move
     * @param label what the user called it
     */
    public record HostName(String uuid, String hostname, String label) {
        /**
         * A host without a UUID in its firmware generates a new one at each start, so the host name is compared too.
         */
        public boolean isSame(HostName other) {
            return (!uuid.isEmpty() && uuid.equals(other.uuid))
                    || (!hostname.isEmpty() && hostname.equals(other.hostname));
        }

        public HostName toldFrom(HostName other) {
            return hostname.equals(other.hostname) || hostname.startsWith("localhost")
                    ? new HostName(uuid, "", label)
                    : this;
        }
    }

    /**
     * A file that a move has left behind.
     *
     * @param stamp the file's fingerprint at that time; empty where its pool has none
     * @param copy the file that the machine uses instead; empty if its data was merged into another file
     */
    public record OldCopy(HostName host, String path, String stamp, String copy) {}

    /** On {@code host}, the interfaces that now use the network or bridge {@code now} used {@code was}. */
    public record Rewired(HostName host, NetworkName was, String now) {}

    public static MoveMarks in(XmlElement domain) {
        return domain.child("metadata").stream()
                .flatMap(metadata -> metadata.children(NAMESPACE, "moves").stream())
                .findFirst()
                .map(MoveMarks::read)
                .orElse(NONE);
    }

    public MoveMarks withoutHome() {
        return new MoveMarks(Optional.empty(), oldCopies, networks);
    }

    public List<OldCopy> oldCopiesOn(HostName host) {
        return oldCopies.stream().filter(old -> old.host.isSame(host)).toList();
    }

    /** Replaces the marks in a domain's XML with these. */
    public void writeTo(XmlElement domain) {
        domain.child("metadata").ifPresent(metadata -> {
            metadata.children(NAMESPACE, "moves").forEach(XmlElement::remove);
            if (metadata.children().isEmpty()) {
                metadata.remove();
            }
        });
        toXml().map(xml -> DomainMetadata.qualified(xml, PREFIX, NAMESPACE))
                .ifPresent(xml -> domain.ensure("metadata").addCopy(XmlParser.parseTrusted(xml)));
    }

    /** The XML for libvirt's metadata call, which adds the namespace itself. Empty removes the element. */
    public Optional<String> toXml() {
        XmlElement xml = XmlParser.newElement("moves");
        home.ifPresent(host -> add(xml, "home", host));
        for (OldCopy old : oldCopies) {
            XmlElement mark = add(xml, "old-copy", old.host);
            mark.setAttribute("path", old.path);
            mark.setAttribute("stamp", old.stamp);
            mark.setAttribute("copy", old.copy);
        }
        for (Rewired rewired : networks) {
            XmlElement mark = add(xml, "network", rewired.host);
            mark.setAttribute("was", rewired.was.name());
            mark.setAttribute("kind", rewired.was.bridge() ? "bridge" : "network");
            mark.setAttribute("now", rewired.now);
        }
        return equals(NONE) ? Optional.empty() : Optional.of(xml.toXml());
    }

    private static XmlElement add(XmlElement parent, String name, HostName host) {
        XmlElement mark = parent.add(name);
        mark.setAttribute("host", host.uuid);
        mark.setAttribute("hostname", host.hostname);
        mark.setAttribute("label", host.label);
        return mark;
    }

    private static MoveMarks read(XmlElement xml) {
        return new MoveMarks(
                xml.children(NAMESPACE, "home").stream().findFirst().map(MoveMarks::hostOf),
                xml.children(NAMESPACE, "old-copy").stream()
                        .map(mark ->
                                new OldCopy(hostOf(mark), text(mark, "path"), text(mark, "stamp"), text(mark, "copy")))
                        .filter(old -> old.path.startsWith("/"))
                        .toList(),
                xml.children(NAMESPACE, "network").stream()
                        .map(mark -> new Rewired(
                                hostOf(mark),
                                new NetworkName(
                                        text(mark, "was"), text(mark, "kind").equals("bridge")),
                                text(mark, "now")))
                        .toList());
    }

    private static HostName hostOf(XmlElement mark) {
        return new HostName(text(mark, "host"), text(mark, "hostname"), text(mark, "label"));
    }

    private static String text(XmlElement mark, String attribute) {
        return mark.attribute(attribute).orElse("");
    }
}
