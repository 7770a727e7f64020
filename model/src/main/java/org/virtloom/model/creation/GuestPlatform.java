package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A kind of guest that a host can run, from its capabilities. {@code osType} is libvirt's word, such as "hvm". */
public record GuestPlatform(
        String osType,
        String hypervisor,
        String architecture,
        List<String> machineTypes,
        XmlElement domainCapabilities) {
    private static final List<String> BY_SPEED = List.of("kvm", "hvf", "xen", "lxc", "qemu", "test");
    private static final List<String> OS_TYPES = List.of("hvm", "xenpvh", "xen", "exe");
    // QEMU emulates more, but only as particular boards, which need a kernel of their own.
    private static final Set<String> GENERAL_MACHINES = Set.of("q35", "pc", "virt", "pseries", "s390-ccw-virtio");

    /** All platforms of a host, the best one first. */
    public static List<GuestPlatform> allOf(XmlElement capabilities) {
        String own = capabilities.childText("host", "cpu", "arch").orElse("");
        List<GuestPlatform> found = new ArrayList<>();
        for (XmlElement guest : capabilities.children("guest")) {
            guest.children("arch")
                    .forEach(arch ->
                            fastest(guest.childText("os_type").orElse(""), arch).ifPresent(found::add));
        }
        Set<String> seen = new HashSet<>();
        return found.stream()
                .filter(platform -> OS_TYPES.contains(platform.osType))
                .filter(platform -> platform.architecture.equals(own)
                        || (platform.isQemu()
                                && !platform.architecture.equals("armv6l")
                                && platform.machineTypes.stream().anyMatch(GENERAL_MACHINES::contains)))
                .sorted(Comparator.comparing((GuestPlatform platform) -> !platform.architecture.equals(own))
                        .thenComparing(platform -> OS_TYPES.indexOf(platform.osType))
                        .thenComparing(GuestPlatform::architecture))
                .filter(platform -> seen.add(platform.key()))
                .toList();
    }

    public GuestPlatform with(XmlElement described) {
        return new GuestPlatform(osType, hypervisor, architecture, machineTypes, described);
    }

    /** Identifies the platform among those of its host. */
    public String key() {
        return osType + "/" + architecture;
    }

    public GuestKind kind() {
        return switch (osType) {
            case "hvm" -> GuestKind.FULL_MACHINE;
            case "exe" -> GuestKind.CONTAINER;
            default -> GuestKind.PARAVIRTUAL;
        };
    }

    public Text words() {
        if (hypervisor.equals("xen")) {
            return Text.of(
                    "creation.platform.xen",
                    architecture,
                    osType.equals("xen") ? "PV" : osType.replace("xen", "").toUpperCase(Locale.ROOT));
        }
        return isEmulated() ? Text.of("creation.platform.emulated", architecture) : Text.verbatim(architecture);
    }

    public boolean isQemu() {
        return osType.equals("hvm") && !hypervisor.equals("xen");
    }

    public boolean isPc() {
        return Set.of("x86_64", "i686").contains(architecture);
    }

    public boolean isEmulated() {
        return hypervisor.equals("qemu");
    }

    /** An empty result leaves the choice to libvirt. */
    public String machineType(boolean modern) {
        return (modern ? Stream.of("q35", "pc", "virt") : Stream.of("pc", "q35", "virt"))
                .filter(machineTypes::contains)
                .findFirst()
                .orElse("");
    }

    /** The supported CPU mode that is closest to the host's own CPU, or empty. */
    public String cpuMode() {
        return Stream.of("host-passthrough", "maximum", "host-model")
                .filter(this::hasCpuMode)
                .findFirst()
                .orElse("");
    }

    public boolean hasCpuMode(String mode) {
        return new XmlPath("cpu/mode[name=" + mode + "]/@supported")
                .get(domainCapabilities)
                .equals("yes");
    }

    public int mostVcpus() {
        return domainCapabilities
                .childAttribute("vcpu", "max")
                .flatMap(XmlNumbers::whole)
                .orElse(255L)
                .intValue();
    }

    public boolean hasUefi() {
        return offered("os/enum[name=firmware]").contains("efi");
    }

    public boolean hasSecureBoot() {
        return hasUefi() && offered("os/loader/enum[name=secure]").contains("yes");
    }

    /** Whether it has UEFI firmware that was built without Secure Boot. */
    boolean hasPlainUefi() {
        return offered("os/loader/enum[name=secure]").contains("no");
    }

    public boolean hasTpm() {
        return offered("devices/tpm/enum[name=backendModel]").contains("emulator");
    }

    public boolean hasDisplay(String type) {
        return offered("devices/graphics/enum[name=type]").contains(type);
    }

    public boolean hasVideo(String model) {
        return offered("devices/video/enum[name=modelType]").contains(model);
    }

    /** The supported Hyper-V features. If the daemon does not list them, KVM has at least the three oldest. */
    public List<String> hypervFeatures() {
        if (domainCapabilities.child("features", "hyperv").isEmpty() && hypervisor.equals("kvm")) {
            return List.of("relaxed", "vapic", "spinlocks");
        }
        return offered("features/hyperv/enum[name=features]");
    }

    private List<String> offered(String path) {
        return new XmlPath(path)
                .element(domainCapabilities).stream()
                        .flatMap(choices -> choices.children("value").stream())
                        .map(XmlElement::text)
                        .toList();
    }

    private static Optional<GuestPlatform> fastest(String osType, XmlElement arch) {
        return BY_SPEED.stream()
                .flatMap(hypervisor -> new XmlPath("domain[type=" + hypervisor + "]")
                        .element(arch).stream()
                                .map(domain -> new GuestPlatform(
                                        osType,
                                        hypervisor,
                                        arch.attribute("name").orElse(""),
                                        Stream.of(arch, domain)
                                                .flatMap(holder -> holder.children("machine").stream())
                                                .map(XmlElement::text)
                                                .toList(),
                                        XmlParser.newElement("domainCapabilities"))))
                .findFirst();
    }
}
