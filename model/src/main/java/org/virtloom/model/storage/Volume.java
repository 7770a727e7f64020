package org.virtloom.model.storage;

import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/**
 * A volume as its pool found it.
 *
 * @param backing the image that its header names, or empty
 * @param fingerprint equal for two paths to the same file; empty if the pool reports too little to compute it
 */
public record Volume(
        String pool, String name, String path, String format, ImageSize size, String backing, String fingerprint) {
    public static Volume of(String pool, String key, XmlElement xml) {
        String changed = xml.childText("target", "timestamps", "ctime").orElse("");
        long capacity = bytes(xml, "capacity");
        // libvirt reports no inode. But two files will not have both the same change time in nanoseconds and the same
        // length.
        String fingerprint = changed.contains(".") && !changed.matches(".*\\.0+")
                ? changed + " " + xml.childText("target", "timestamps", "mtime").orElse("") + " " + capacity + " "
                        + bytes(xml, "physical")
                : "";
        return new Volume(
                pool,
                xml.childText("name").orElse(""),
                HostPaths.normal(xml.childText("target", "path").orElse(key)),
                new XmlPath("target/format/@type").get(xml),
                new ImageSize(capacity, bytes(xml, "allocation")),
                HostPaths.normal(xml.childText("backingStore", "path").orElse("")),
                fingerprint);
    }

    /** {@code pool/name}, which names it in any kind of pool. */
    public String location() {
        return pool + "/" + name;
    }

    /** The name by which libvirt finds it: its path, or {@code pool/name} if it has no path on the host. */
    public String pathOrLocation() {
        return path.startsWith("/") ? path : location();
    }

    /** When its file last changed, in seconds since 1970; 0 if the pool does not report it. */
    public long changedSeconds() {
        return XmlNumbers.whole(fingerprint.replaceFirst("\\..*", "")).orElse(0L);
    }

    private static long bytes(XmlElement xml, String name) {
        return xml.child(name).flatMap(size -> XmlNumbers.bytes(size, "bytes")).orElse(0L);
    }
}
