package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/**
 * A machine and its host, as read before a migration.
 *
 * @param current its document as it runs, or as it is saved while it does not
 * @param migratable the same as another host takes it, with passwords
 * @param saved the saved document in that form
 * @param busyDisks the disks that have a block job
 * @param sizes by image
 */
public record SourceFacts(
        String host,
        XmlElement capabilities,
        Domain domain,
        XmlElement current,
        XmlElement migratable,
        XmlElement saved,
        int snapshots,
        int checkpoints,
        List<String> busyDisks,
        Map<String, ImageSize> sizes,
        StorageMap storage) {
    public List<MovingDisk> disks() {
        return MovingDisk.allOf(current);
    }

    public List<XmlElement> devices(String kind) {
        return current.child("devices").map(devices -> devices.children(kind)).orElse(List.of());
    }

    /** What the guest may touch, whatever its balloon holds back now. */
    public long memoryBytes() {
        return DomainOutline.of(current).maximumMemoryBytes();
    }

    /** The files that a machine without a boot loader is started from. */
    public static List<String> bootFiles(XmlElement domain) {
        return Stream.of("kernel", "initrd", "dtb")
                .flatMap(name -> domain.childText("os", name).stream())
                .toList();
    }
}
