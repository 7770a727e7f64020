package org.virtloom.model.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;

/**
 * A domain's disk, as one that a new snapshot may include.
 *
 * @param writable false for media and read-only disks, which need no snapshot
 * @param wanted false when it is shared or its configuration keeps it out of snapshots
 */
public record SnapshotDisk(String target, String source, String format, boolean writable, boolean wanted) {
    public static List<SnapshotDisk> allOf(XmlElement domain) {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("disk").stream())
                .map(SnapshotDisk::of)
                .toList();
    }

    /** The targets of the drives that are only read. */
    static Set<String> mediaOf(XmlElement domain) {
        return allOf(domain).stream()
                .filter(disk -> !disk.writable && !disk.source.isEmpty())
                .map(SnapshotDisk::target)
                .collect(Collectors.toSet());
    }

    /** Whether it is a file, beside which another can be made. */
    public boolean isFile() {
        return HostPaths.isFile(source);
    }

    private static SnapshotDisk of(XmlElement disk) {
        String source = DomainOutline.diskSource(disk);
        String device = disk.attribute("device").orElse("disk");
        return new SnapshotDisk(
                disk.childAttribute("target", "dev").orElse(""),
                disk.childAttribute("source", "protocol")
                                .map(name -> name + ":")
                                .orElse("")
                        + source,
                disk.childAttribute("driver", "type").orElse(""),
                disk.child("source").isPresent() && disk.child("readonly").isEmpty() && !device.equals("cdrom"),
                !disk.attribute("snapshot").equals(Optional.of("no"))
                        && disk.child("shareable").isEmpty()
                        && !device.equals("lun"));
    }
}
