package org.virtloom.model.storage;

import java.util.Set;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** An active storage pool. The path is empty for kinds that have none. */
public record Pool(String name, String type, String path, long availableBytes) {
    /** Starts the names of the pools that exist only while a folder is read. */
    public static final String TEMPORARY = "virtloom-look-";

    public static Pool of(XmlElement xml) {
        return new Pool(
                xml.childText("name").orElse(""),
                xml.attribute("type").orElse(""),
                HostPaths.normal(xml.childText("target", "path").orElse("")).replaceFirst("(?<=.)/$", ""),
                xml.child("available")
                        .flatMap(size -> XmlNumbers.bytes(size, "bytes"))
                        .orElse(0L));
    }

    public boolean isTemporary() {
        return name.startsWith(TEMPORARY);
    }

    /** Whether its volumes are files, which can have a format. */
    public boolean holdsFiles() {
        return Set.of("dir", "fs", "netfs").contains(type);
    }

    /** Whether it can make a volume that has a path: a file, or a device. */
    public boolean canMakeVolumes() {
        return holdsFiles() || Set.of("logical", "zfs").contains(type);
    }

    /** A file goes by its path, which AppArmor and other tools understand; anything else by pool and name. */
    public Disks.Source sourceOf(String volume) {
        return holdsFiles() ? Disks.Source.path(path + "/" + volume) : Disks.Source.volume(name, volume);
    }

    /** How a disk made by {@link #sourceOf} names its image. */
    public String imageOf(String volume) {
        return (holdsFiles() ? path : name) + "/" + volume;
    }
}
