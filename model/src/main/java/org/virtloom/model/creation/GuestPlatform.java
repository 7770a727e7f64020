package org.virtloom.model.creation;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** The kind of machine that a host runs best, from its capabilities. */
public record GuestPlatform(
        String hypervisor, String architecture, List<String> machineTypes, XmlElement domainCapabilities) {
    private static final List<String> BY_SPEED = List.of("kvm", "hvf", "qemu", "test");

    /** Empty for a host that runs no QEMU machines of its own architecture. */
    public static Optional<GuestPlatform> of(XmlElement capabilities) {
        String own = capabilities.childText("host", "cpu", "arch").orElse("");
        List<XmlElement> architectures = capabilities.children("guest").stream()
                .filter(guest -> guest.childText("os_type").equals(Optional.of("hvm")))
                .flatMap(guest -> guest.children("arch").stream())
                .filter(arch -> arch.attribute("name").equals(Optional.of(own)))
                .toList();
        return BY_SPEED.stream()
                .flatMap(hypervisor -> architectures.stream()
                        .flatMap(arch -> new XmlPath("domain[type=" + hypervisor + "]")
                                .element(arch).stream()
                                        .map(domain -> new GuestPlatform(
                                                hypervisor,
                                                own,
                                                Stream.of(arch, domain)
                                                        .flatMap(holder -> holder.children("machine").stream())
                                                        .map(XmlElement::text)
                                                        .toList(),
                                                XmlParser.newElement("domainCapabilities")))))
                .findFirst();
    }

    public GuestPlatform with(XmlElement described) {
        return new GuestPlatform(hypervisor, architecture, machineTypes, described);
    }

    public boolean isPc() {
        return Set.of("x86_64", "i686").contains(architecture);
    }

    public boolean isEmulated() {
        return hypervisor.equals("qemu");
    }

    /** Empty leaves the choice to libvirt. */
    public String machineType(boolean modern) {
        return (modern ? Stream.of("q35", "pc", "virt") : Stream.of("pc", "q35", "virt"))
                .filter(machineTypes::contains)
                .findFirst()
                .orElse("");
    }

    /** The mode nearest to the host's own CPU, or empty. */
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
        return offers("os/enum[name=firmware]", "efi");
    }

    public boolean hasTpm() {
        return offers("devices/tpm/enum[name=backendModel]", "emulator");
    }

    public boolean hasDisplay(String type) {
        return offers("devices/graphics/enum[name=type]", type);
    }

    public boolean hasVideo(String model) {
        return offers("devices/video/enum[name=modelType]", model);
    }

    private boolean offers(String path, String value) {
        return new XmlPath(path)
                .element(domainCapabilities).stream()
                        .flatMap(choices -> choices.children("value").stream())
                        .anyMatch(each -> each.text().equals(value));
    }
}
