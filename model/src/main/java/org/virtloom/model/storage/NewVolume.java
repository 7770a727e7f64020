package org.virtloom.model.storage;

import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A volume to be made for a new disk. The format is empty in pools that have none. */
public record NewVolume(String pool, String name, long capacityBytes, String format) {
    public String toXml() {
        XmlElement volume = XmlParser.newElement("volume");
        volume.add("name").setText(name);
        volume.add("capacity").setText(Long.toString(capacityBytes));
        if (!format.isEmpty()) {
            volume.add("allocation").setText("0");
            new XmlPath("target/format/@type").set(volume, format);
        }
        if (format.equals("qcow2")) {
            // libvirt defaults to the old qcow2 version, which lacks zero clusters and the bitmaps that backups need.
            new XmlPath("target/compat").set(volume, "1.1");
        }
        return volume.toXml();
    }
}
