package org.virtloom.model.domain;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/**
 * The facts from a domain's XML that are kept for every domain; the document is too large to keep for thousands.
 * Absent text is empty.
 */
public record DomainOutline(
        String title,
        String description,
        GuestKind kind,
        String hypervisor,
        String architecture,
        String machineType,
        boolean uefi,
        Agent agent,
        int vcpus,
        int maximumVcpus,
        long memoryBytes,
        long maximumMemoryBytes,
        List<Disk> disks,
        List<Nic> interfaces,
        List<String> tags,
        MoveMarks moves) {

    /** Whether the domain has a channel for the QEMU guest agent, and whether an agent is on it. */
    public enum Agent {
        NO_CHANNEL,
        DISCONNECTED,
        CONNECTED
    }

    /** A disk or drive. The source is empty when it holds no medium. */
    public record Disk(String target, String device, String source) {}

    /** A network interface. The target is the host's device, which only a running domain has. */
    public record Nic(String mac, String target, String type, String source) {}

    private static final List<String> DISK_SOURCES = List.of("file", "dev", "dir", "volume", "name", "path");
    private static final List<String> NIC_SOURCES = List.of("network", "bridge", "dev", "name", "path", "address");

    public static DomainOutline of(XmlElement domain) {
        Optional<XmlElement> osType = domain.child("os", "type");
        long maximumMemory = memory(domain, "memory").orElse(0L);
        long maximumVcpus = domain.childText("vcpu").flatMap(XmlNumbers::whole).orElse(1L);
        long vcpus = domain.childAttribute("vcpu", "current")
                .flatMap(XmlNumbers::whole)
                .orElse(maximumVcpus);
        return new DomainOutline(
                domain.childText("title").orElse(""),
                domain.childText("description").orElse(""),
                GuestKind.of(domain),
                domain.attribute("type").orElse(""),
                osType.flatMap(type -> type.attribute("arch")).orElse(""),
                osType.flatMap(type -> type.attribute("machine")).orElse(""),
                domain.child("os").filter(DomainOutline::isUefi).isPresent(),
                agent(domain),
                (int) vcpus,
                (int) maximumVcpus,
                memory(domain, "currentMemory").orElse(maximumMemory),
                maximumMemory,
                devices(domain, "disk").map(DomainOutline::disk).toList(),
                devices(domain, "interface").map(DomainOutline::nic).toList(),
                Tags.in(domain),
                MoveMarks.in(domain));
    }

    /** The path or name in the {@code <source>} of a disk or backing store. */
    public static String diskSource(XmlElement image) {
        return source(image, DISK_SOURCES);
    }

    private static Agent agent(XmlElement domain) {
        return devices(domain, "channel")
                .filter(channel ->
                        channel.childAttribute("target", "name").equals(Optional.of("org.qemu.guest_agent.0")))
                .map(channel -> channel.childAttribute("target", "state").equals(Optional.of("connected"))
                        ? Agent.CONNECTED
                        : Agent.DISCONNECTED)
                .findFirst()
                .orElse(Agent.NO_CHANNEL);
    }

    private static boolean isUefi(XmlElement os) {
        return os.attribute("firmware").equals(Optional.of("efi"))
                || os.childAttribute("loader", "type").equals(Optional.of("pflash"))
                || os.child("varstore").isPresent();
    }

    private static Optional<Long> memory(XmlElement domain, String name) {
        return domain.child(name).flatMap(size -> XmlNumbers.bytes(size, "KiB"));
    }

    private static Stream<XmlElement> devices(XmlElement domain, String kind) {
        return domain.child("devices").stream().flatMap(devices -> devices.children(kind).stream());
    }

    private static Disk disk(XmlElement disk) {
        return new Disk(
                disk.childAttribute("target", "dev").orElse(""),
                disk.attribute("device").orElse("disk"),
                diskSource(disk));
    }

    public static Nic nic(XmlElement nic) {
        return new Nic(
                nic.childAttribute("mac", "address").orElse(""),
                nic.childAttribute("target", "dev").orElse(""),
                nic.attribute("type").orElse(""),
                source(nic, NIC_SOURCES));
    }

    private static String source(XmlElement device, List<String> attributes) {
        return attributes.stream()
                .flatMap(name -> device.childAttribute("source", name).stream())
                .findFirst()
                .orElse("");
    }
}
