package org.virtloom.model.host;

import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** What a host reports about a secret, which never includes its value. A private one's value cannot be read at all. */
public record Secret(UUID uuid, String kind, String usage, String description, boolean isPrivate, boolean ephemeral) {
    /** What a secret is used for, and the XML element that names the user of the secret. */
    public enum Usage {
        VOLUME("volume"),
        CEPH("name"),
        ISCSI("target"),
        TLS("name"),
        VTPM("name");

        private final String element;

        Usage(String element) {
            this.element = element;
        }
    }

    public static Secret of(UUID uuid, XmlElement xml) {
        return new Secret(
                uuid,
                xml.childAttribute("usage", "type").orElse(""),
                xml.child("usage").map(usage -> usage.text().strip()).orElse(""),
                xml.childText("description").orElse(""),
                xml.attribute("private").equals(Optional.of("yes")),
                xml.attribute("ephemeral").equals(Optional.of("yes")));
    }

    public static String newXml(Usage kind, String usage, String description, boolean isPrivate) {
        XmlElement xml = XmlParser.newElement("secret");
        xml.setAttribute("private", isPrivate ? "yes" : "no");
        // Without its own UUID, libvirt might treat it as a change to an existing secret.
        xml.add("uuid").setText(UUID.randomUUID().toString());
        new XmlPath("description").set(xml, description);
        new XmlPath("usage/@type").set(xml, Words.of(kind));
        xml.ensure("usage").add(kind.element).setText(usage);
        return xml.toXml();
    }

    public HostObject object() {
        return new HostObject(HostObject.Kind.SECRET, label(), uuid);
    }

    /** Whether this secret is for the given usage. libvirt allows only one secret for each usage. */
    public boolean isFor(Usage otherKind, String otherUsage) {
        return usage.equals(otherUsage) && kind.equals(Words.of(otherKind));
    }

    public String label() {
        return usage.isEmpty() ? uuid.toString() : usage;
    }
}
