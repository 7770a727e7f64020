package org.virtloom.model.device;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/** What a host supports for one architecture and machine type. Where the host reports nothing, our own lists apply. */
public final class Capabilities {
    private final XmlElement domain;
    private final XmlElement host;

    /** Takes the {@code <domainCapabilities>} and {@code <capabilities>} documents; either may be an empty element. */
    public Capabilities(XmlElement domain, XmlElement host) {
        this.domain = domain;
        this.host = host;
    }

    public boolean supports(DeviceKind kind) {
        return !new XmlPath("devices/" + kind.element() + "/@supported")
                .get(domain)
                .equals("no");
    }

    public List<String> choices(Setting setting) {
        List<String> offered;
        if (setting == DomainSetting.CPU_MODE) {
            offered = children("cpu", "mode")
                    .filter(mode -> mode.attribute("supported").equals(Optional.of("yes")))
                    .flatMap(mode -> mode.attribute("name").stream())
                    .toList();
        } else if (setting == DomainSetting.CPU_MODEL) {
            offered = children("cpu/mode[name=custom]", "model")
                    .filter(model -> !model.attribute("usable").equals(Optional.of("no")))
                    .map(XmlElement::text)
                    .sorted()
                    .toList();
        } else if (setting == DomainSetting.MACHINE_TYPE) {
            offered = machineTypes();
        } else if (setting == DeviceSetting.BACKEND) {
            // The host lists only the optional values, so ours are added.
            offered = Stream.concat(
                            setting.spec().ownChoices().stream(),
                            values(setting.spec().capability()).stream())
                    .distinct()
                    .toList();
        } else if (setting == DomainSetting.FIRMWARE) {
            boolean lacksUefi = domain.child("os").isPresent()
                    && children("os/enum[name=firmware]", "value")
                            .noneMatch(value -> value.text().equals("efi"));
            offered = lacksUefi ? List.of("bios") : List.of();
        } else {
            offered = setting.spec().capability().isEmpty()
                    ? List.of()
                    : values(setting.spec().capability());
        }
        return offered.isEmpty() ? setting.spec().ownChoices() : offered;
    }

    /** The maximum number of vCPUs for this machine type; empty if the hypervisor does not report it. */
    public Optional<Long> mostVcpus() {
        return domain.childAttribute("vcpu", "max").flatMap(XmlNumbers::whole);
    }

    /** Older daemons do not list their backends, and are assumed to have passt. */
    public boolean lacksPasst() {
        List<String> backends = values("interface/backendType");
        return !backends.isEmpty() && !backends.contains("passt");
    }

    public List<String> diskBuses() {
        List<String> buses = values("disk/bus");
        return buses.isEmpty() ? List.of("virtio", "scsi", "sata", "usb", "ide") : buses;
    }

    private List<String> values(String elementAndEnum) {
        return children("devices/" + elementAndEnum.replace("/", "/enum[name=") + "]", "value")
                .map(XmlElement::text)
                .toList();
    }

    private List<String> machineTypes() {
        XmlPath architecture =
                new XmlPath("arch[name=" + domain.childText("arch").orElse("") + "]");
        return host.children("guest").stream()
                .flatMap(guest -> architecture.element(guest).stream())
                .flatMap(arch -> arch.children("machine").stream())
                .map(XmlElement::text)
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList();
    }

    private Stream<XmlElement> children(String path, String name) {
        return new XmlPath(path).element(domain).stream().flatMap(parent -> parent.children(name).stream());
    }
}
