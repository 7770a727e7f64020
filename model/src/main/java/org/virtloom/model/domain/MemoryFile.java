package org.virtloom.model.domain;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;

/** A file on a libvirt host that holds a domain's memory. Its path follows the host's rules, not this computer's. */
public record MemoryFile(String path) {
    /** The machine that a file was saved from. */
    public record Origin(String name, UUID uuid) {}

    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT);
    private static final int LONGEST_STEM = 50;
    private static final Set<String> BOOT_FILES = Set.of("kernel", "initrd", "dtb", "loader", "nvram");

    public static MemoryFile parse(String text) throws InputException {
        return new MemoryFile(HostPaths.parse(text));
    }

    /** Parses the path of a file to write. Devices are rejected, because libvirt would overwrite them too. */
    public static MemoryFile parseTarget(String text) throws InputException {
        MemoryFile file = parse(text);
        if (HostPaths.isSpecial(file.path)) {
            throw new InputException(Text.of("lifecycle.file.device"));
        }
        return file;
    }

    /** A file name with the time in it, beside the domain's first disk file, where the daemon can probably write. */
    public static MemoryFile fresh(
            String domainName, List<DomainOutline.Disk> disks, LocalDateTime now, String suffix) {
        String folder = disks.stream()
                .filter(disk -> disk.device().equals("disk"))
                .map(DomainOutline.Disk::source)
                .filter(HostPaths::isFile)
                .map(source -> source.substring(0, source.lastIndexOf('/')))
                .findFirst()
                .orElse("/var/tmp");
        String stem = domainName
                .replaceAll("[^\\p{L}\\p{N}._-]+", "_")
                .codePoints()
                .limit(LONGEST_STEM)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return new MemoryFile(folder + "/" + stem + "-" + STAMP.format(now) + suffix);
    }

    public boolean isAt(String otherPath) {
        return path.equals(HostPaths.normal(otherPath));
    }

    /** Whether a domain's XML names this file as a disk, a backing file, a device's source or something to boot. */
    public boolean isNamedIn(XmlElement element) {
        boolean here = Set.of("source", "varstore").contains(element.name())
                ? Stream.of("file", "dev", "path")
                        .flatMap(name -> element.attribute(name).stream())
                        .anyMatch(this::isAt)
                : BOOT_FILES.contains(element.name()) && isAt(element.text().strip());
        return here || element.children().stream().anyMatch(this::isNamedIn);
    }

    public String saveCommand(LibvirtUri uri, Domain domain) {
        return VirshCommand.on(uri, domain, List.of("save", "--file", path));
    }

    public String restoreCommand(LibvirtUri uri) {
        return VirshCommand.onHost(uri, List.of("restore", "--file", path));
    }

    public String dumpCommand(LibvirtUri uri, Domain domain, DumpFormat format) {
        return VirshCommand.on(
                uri, domain, List.of("dump", "--file", path, "--memory-only", "--format", format.virshWord()));
    }
}
