package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Reading and making {@code <disk>} elements. */
public final class Disks {
    /** One image of a backing chain. */
    public record Image(String source, String format) {}

    /**
     * The source of a new disk: its {@code type}, the attributes of its {@code <source>}, and its servers and login.
     */
    public record Source(String type, Map<String, String> attributes, StorageAccess access) {
        public static Source path(String path) {
            return path.startsWith("/dev/") ? device(path) : file(path);
        }

        public static Source file(String path) {
            return new Source("file", path.isEmpty() ? Map.of() : Map.of("file", path), StorageAccess.LOCAL);
        }

        public static Source device(String path) {
            return new Source("block", Map.of("dev", path), StorageAccess.LOCAL);
        }

        public static Source volume(String pool, String volume) {
            return new Source("volume", Map.of("pool", pool, "volume", volume), StorageAccess.LOCAL);
        }

        public static Source network(String protocol, String name, StorageAccess access) {
            return new Source(
                    "network",
                    name.isEmpty() ? Map.of("protocol", protocol) : Map.of("protocol", protocol, "name", name),
                    access);
        }

        /** Replaces the source of a disk or a backing store with this one. */
        public void writeTo(XmlElement image) {
            image.removeChildren("source", "auth");
            image.setAttribute("type", type);
            if (!attributes.isEmpty()) {
                XmlElement source = image.add("source");
                attributes.forEach(source::setAttribute);
                access.writeTo(source);
            }
        }

        /** How {@link Disks#chain} names the image of such a disk. */
        public String location() {
            XmlElement disk = XmlParser.newElement("disk");
            writeTo(disk);
            return Disks.location(disk);
        }
    }

    private static final int LETTERS = 26;

    private Disks() {}

    /** The disk's own image, followed by the backing images that the XML lists. */
    public static List<Image> chain(XmlElement disk) {
        List<Image> chain = new ArrayList<>();
        Optional<XmlElement> level = Optional.of(disk);
        while (level.filter(image -> !location(image).isEmpty()).isPresent()) {
            XmlElement image = level.orElseThrow();
            chain.add(new Image(
                    location(image),
                    image.childAttribute(chain.isEmpty() ? "driver" : "format", "type")
                            .orElse("")));
            level = image.child("backingStore");
        }
        return chain;
    }

    /** Whether a machine writes to a disk, and expects that no other machine does. */
    public static boolean isExclusive(XmlElement disk) {
        return disk.child("readonly").isEmpty()
                && disk.child("shareable").isEmpty()
                && !disk.attribute("device").equals(Optional.of("cdrom"));
    }

    public static boolean isEncrypted(XmlElement disk) {
        return disk.child("encryption").isPresent()
                || disk.child("source", "encryption").isPresent();
    }

    /** The first name on a bus that none of the documents uses, such as {@code vdb}. */
    public static String freeTarget(String bus, List<XmlElement> domains) {
        String prefix = prefixOf(bus);
        Set<String> taken = domains.stream()
                .flatMap(domain -> DomainOutline.of(domain).disks().stream())
                .map(DomainOutline.Disk::target)
                .collect(Collectors.toSet());
        return IntStream.rangeClosed(0, taken.size())
                .mapToObj(index -> prefix + letters(index))
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow();
    }

    public static XmlElement create(String device, String bus, String target, Source source, String format) {
        XmlElement disk = XmlParser.newElement("disk");
        disk.setAttribute("type", source.type());
        disk.setAttribute("device", device);
        disk.add("driver").setAttribute("type", format);
        source.writeTo(disk);
        disk.add("target").setAttribute("dev", target);
        disk.ensure("target").setAttribute("bus", bus);
        if (device.equals("cdrom")) {
            disk.add("readonly");
        }
        return disk;
    }

    /** A path, {@code pool/volume}, or {@code protocol://host/name}; empty for an element without a source. */
    public static String location(XmlElement image) {
        String name = DomainOutline.diskSource(image);
        Optional<String> protocol = image.childAttribute("source", "protocol");
        if (protocol.isPresent()) {
            return protocol.get() + "://" + new XmlPath("source/host/@name").get(image) + "/" + name;
        }
        return image.childAttribute("source", "pool").map(pool -> pool + "/").orElse("") + name;
    }

    static String prefixOf(String bus) {
        return Map.of("virtio", "vd", "ide", "hd", "fdc", "fd", "xen", "xvd").getOrDefault(bus, "sd");
    }

    private static String letters(int index) {
        return (index < LETTERS ? "" : letters(index / LETTERS - 1)) + (char) ('a' + index % LETTERS);
    }
}
