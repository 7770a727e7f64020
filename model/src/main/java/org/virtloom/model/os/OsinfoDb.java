package org.virtloom.model.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.uri.WebAddress;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;

/** Reads osinfo-db, the database of guest systems that virt-manager uses. A file that cannot be read is skipped. */
final class OsinfoDb {
    private static final String VIRTIO_BLOCK = "http://pcisig.com/pci/1af4/1001";
    private static final String MODERN_VIRTIO_BLOCK = "http://pcisig.com/pci/1af4/1042";
    private static final String Q35 = "http://qemu.org/chipset/x86/q35";

    /** One system, without what it inherits. A size that it does not state is 0. */
    private record Entry(
            String id,
            String name,
            String keywords,
            String released,
            String parent,
            boolean windows,
            boolean needsUefi,
            Map<String, Boolean> devices,
            OsProfile.Resources resources,
            List<String> labels,
            List<Download> downloads) {}

    private final Map<String, Entry> entries = new HashMap<>();

    private OsinfoDb() {}

    /** A later folder's entry replaces an earlier one's. */
    static OsCatalog read(List<Path> folders) {
        OsinfoDb db = new OsinfoDb();
        folders.stream()
                .flatMap(folder -> files(folder.resolve("os")).stream())
                .flatMap(OsinfoDb::systemsIn)
                .map(OsinfoDb::entry)
                .filter(entry -> !entry.name().isEmpty() && entry.id().contains("://"))
                .forEach(entry -> db.entries.put(entry.id(), entry));
        List<Entry> newestFirst = db.entries.values().stream()
                .sorted(Comparator.comparing(Entry::released)
                        .thenComparing(Entry::name, NaturalOrder::compare)
                        .reversed())
                .toList();
        Map<String, Long> uses =
                newestFirst.stream().collect(Collectors.groupingBy(Entry::name, Collectors.counting()));
        Set<WebAddress> seen = new HashSet<>();
        return new OsCatalog(
                newestFirst.stream()
                        .map(entry -> db.profile(entry, uses.getOrDefault(entry.name(), 0L) > 1))
                        .toList(),
                newestFirst.stream()
                        .flatMap(entry -> entry.downloads().stream())
                        .filter(download -> seen.add(download.url()))
                        .toList());
    }

    // Deeper files only add drivers to a system.
    private static List<Path> files(Path folder) {
        try (Stream<Path> all = Files.walk(folder, 2)) {
            return all.filter(file -> file.toString().endsWith(".xml")).sorted().toList();
        } catch (IOException | UncheckedIOException absent) {
            return List.of();
        }
    }

    private static Stream<XmlElement> systemsIn(Path file) {
        try {
            return XmlParser.parse(UserFiles.read(file, 4)).children("os").stream();
        } catch (InputException damaged) {
            return Stream.empty();
        }
    }

    private static Entry entry(XmlElement os) {
        Map<String, Boolean> devices = new HashMap<>();
        os.children("devices").stream()
                .flatMap(list -> list.children("device").stream())
                .forEach(device -> devices.put(device.attribute("id").orElse(""), isSupported(device)));
        return new Entry(
                os.attribute("id").orElse(""),
                os.childText("name").orElse(""),
                os.children("short-id").stream().map(XmlElement::text).collect(Collectors.joining(" ")),
                os.childText("release-date").orElse(""),
                os.childAttribute("derives-from", "id")
                        .or(() -> os.childAttribute("clones", "id"))
                        .orElse(""),
                os.childText("family").orElse("").startsWith("win"),
                os.children("firmware").stream()
                        .anyMatch(firmware ->
                                firmware.attribute("type").equals(Optional.of("bios")) && !isSupported(firmware)),
                devices,
                new OsProfile.Resources(size(os, "ram") >> 20, (int) size(os, "n-cpus"), size(os, "storage") >> 30),
                os.children("media").stream()
                        .flatMap(media -> media.childText("iso", "volume-id").stream())
                        .distinct()
                        .toList(),
                Stream.of("media", "image")
                        .flatMap(kind -> os.children(kind).stream())
                        .flatMap(file -> download(os, file).stream())
                        .toList());
    }

    private static Optional<Download> download(XmlElement os, XmlElement file) {
        if (!Set.of("qcow2", "raw").contains(file.attribute("format").orElse("raw"))) {
            return Optional.empty();
        }
        String name = os.children("variant").stream()
                .filter(variant -> variant.attribute("id").equals(file.childAttribute("variant", "id")))
                .flatMap(variant -> variant.childText("name").stream())
                .findFirst()
                .or(() -> os.childText("name"))
                .orElse("");
        Download.Kind disk = file.attribute("cloud-init").equals(Optional.of("true"))
                ? Download.Kind.CLOUD_IMAGE
                : Download.Kind.DISK;
        try {
            return Optional.of(new Download(
                    name,
                    os.attribute("id").orElse(""),
                    file.attribute("arch").orElse(""),
                    WebAddress.parse(file.childText("url").orElse("")),
                    file.name().equals("media") ? Download.Kind.DISC : disk,
                    ""));
        } catch (InputException notOnTheWeb) {
            return Optional.empty();
        }
    }

    private static boolean isSupported(XmlElement thing) {
        return !thing.attribute("supported").equals(Optional.of("false"));
    }

    private static long size(XmlElement os, String name) {
        return os.children("resources").stream()
                .filter(resources -> Set.of("all", "x86_64")
                        .contains(resources.attribute("arch").orElse("all")))
                .flatMap(resources -> Stream.of("minimum", "recommended", "network-install")
                        .flatMap(level -> resources.childText(level, name).flatMap(XmlNumbers::whole).stream()))
                .mapToLong(Long::longValue)
                .max()
                .orElse(0);
    }

    private OsProfile profile(Entry entry, boolean sharesName) {
        Set<Entry> line = new LinkedHashSet<>();
        Entry next = entry;
        while (next != null && line.add(next)) {
            next = entries.get(next.parent());
        }
        Predicate<String> drives = device -> line.stream()
                .map(each -> each.devices().get(device))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(false);
        Set<OsProfile.Trait> traits = EnumSet.noneOf(OsProfile.Trait.class);
        boolean virtio = drives.test(VIRTIO_BLOCK) || drives.test(MODERN_VIRTIO_BLOCK);
        if (virtio) {
            traits.add(OsProfile.Trait.VIRTIO);
        }
        // On q35, libvirt creates modern virtio devices, which old drivers do not support.
        if (drives.test(Q35) && (!virtio || drives.test(MODERN_VIRTIO_BLOCK))) {
            traits.add(OsProfile.Trait.Q35);
        }
        if (entry.windows()) {
            traits.add(OsProfile.Trait.WINDOWS);
        }
        if (entry.needsUefi()) {
            traits.add(OsProfile.Trait.NEEDS_UEFI);
        }
        if (entry.needsUefi() && entry.windows()) {
            traits.add(OsProfile.Trait.NEEDS_TPM);
        }
        return new OsProfile(
                entry.id(),
                sharesName ? entry.name() + " (" + HostPaths.fileName(entry.id()) + ")" : entry.name(),
                entry.keywords(),
                traits,
                new OsProfile.Resources(
                        Math.max(1024, inherited(line, OsProfile.Resources::memoryMib)),
                        (int) Math.max(2, inherited(line, OsProfile.Resources::vcpus)),
                        Math.max(10, inherited(line, OsProfile.Resources::diskGib))),
                entry.labels());
    }

    private static long inherited(Set<Entry> line, ToLongFunction<OsProfile.Resources> size) {
        return line.stream()
                .map(Entry::resources)
                .mapToLong(size)
                .filter(stated -> stated > 0)
                .findFirst()
                .orElse(0);
    }
}
