package org.virtloom.connection.simulator.core;

import java.util.HexFormat;
import java.util.UUID;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.xml.XmlElement;

/** The XML of a domain, network or pool, with its name and UUID. */
public record Definition(String name, UUID uuid, XmlElement xml) {

    /** Gives the document a UUID if it has none, as libvirt does. */
    public static Definition of(XmlElement xml) {
        String name = xml.childText("name")
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> new LibvirtException(ErrorCode.XML_ERROR, "a <" + xml.name() + "> has no name"));
        if (name.contains("/") || name.contains("\n")) {
            throw new LibvirtException(ErrorCode.XML_ERROR, "the name '" + name + "' contains a slash or a line break");
        }
        UUID uuid = uuidIn(xml);
        xml.ensure("uuid").setText(uuid.toString());
        return new Definition(name, uuid, xml);
    }

    /** The UUID in the XML, or a new one if there is none. */
    public static UUID uuidIn(XmlElement xml) {
        return xml.childText("uuid").map(Definition::uuid).orElseGet(UUID::randomUUID);
    }

    // libvirt takes dashes and spaces anywhere.
    private static UUID uuid(String text) {
        String digits = text.replaceAll("[-\\s]", "");
        if (!digits.matches("\\p{XDigit}{32}")) {
            throw new LibvirtException(ErrorCode.XML_ERROR, "'" + text + "' is not a UUID");
        }
        return new UUID(HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigitsToLong(digits, 16, 32));
    }
}
