package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/**
 * A machine and its host, as read before a migration.
 *
 * @param current its live XML, or its persistent XML if it is shut off
 * @param migratable the same in libvirt's migratable form, with passwords
 * @param saved the persistent XML in migratable form
 * @param busyDisks the disks that have a block job
 * @param sizes by image
 * @param files the images of its writable disks and its snapshots, its UEFI variables and its TPM's state
 * @param unreadState the UEFI variables or TPM state that it has, but whose files could not be looked for
 */
public record SourceFacts(
        MoveMarks.HostName name,
        XmlElement capabilities,
        Domain domain,
        XmlElement current,
        XmlElement migratable,
        XmlElement saved,
        int snapshots,
        int checkpoints,
        List<String> busyDisks,
        Map<String, ImageSize> sizes,
        List<MachineFile> files,
        Set<MachineFile.Kind> unreadState,
        StorageMap storage) {
    public String host() {
        return name.label();
    }

    public MoveMarks marks() {
        return MoveMarks.in(saved);
    }

    /** What its interfaces are connected to, each once. */
    public List<NetworkName> networks() {
        return devices("interface").stream()
                .flatMap(nic -> NetworkName.of(nic).stream())
                .distinct()
                .toList();
    }

    /** The path of an image that the machine may name by pool and volume. */
    public String pathOf(String image) {
        return storage.pathOf(image);
    }

    public List<MovingDisk> disks() {
        return MovingDisk.allOf(current);
    }

    public List<XmlElement> devices(String kind) {
        return current.child("devices").map(devices -> devices.children(kind)).orElse(List.of());
    }

    /** The maximum memory, since the guest may use all of it whatever the balloon's current size. */
    public long memoryBytes() {
        return DomainOutline.of(current).maximumMemoryBytes();
    }

    /** The firmware that it names, and the files that a machine without a boot loader is started from. */
    public static List<String> bootFiles(XmlElement domain) {
        return Stream.of("kernel", "initrd", "dtb", "loader")
                .flatMap(name -> domain.childText("os", name).stream())
                .filter(path -> path.startsWith("/"))
                .toList();
    }

    /** The UUIDs or usages of the secrets that its disks and its TPM need. */
    public static List<String> secretsOf(XmlElement element) {
        Stream<String> own = switch (element.name()) {
            case "secret" -> element.attribute("uuid").or(() -> element.attribute("usage")).stream();
            case "encryption" -> element.attribute("secret").stream();
            default -> Stream.of();
        };
        return Stream.concat(
                        own,
                        element.children().stream()
                                .filter(child -> !child.name().equals("metadata"))
                                .flatMap(child -> secretsOf(child).stream()))
                .distinct()
                .toList();
    }
}
