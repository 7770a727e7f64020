package org.virtloom.model.storage;

import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** An empty image to be made at a path, perhaps on top of another. */
public record NewImage(Disks.Image image, long capacityBytes, Optional<Disks.Image> base) {
    public String toVolumeXml() {
        XmlElement volume = XmlParser.parseTrusted(new NewVolume(
                        "",
                        HostPaths.fileName(image.source()),
                        capacityBytes,
                        HostPaths.isFile(image.source()) ? image.format() : "")
                .toXml());

        base.ifPresent(below -> {
            new XmlPath("backingStore/path").set(volume, below.source());
            new XmlPath("backingStore/format/@type").set(volume, below.format());
        });
        return volume.toXml();
    }
}
