package org.virtloom.model.host;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.device.HostDevice;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A device of a host. Absent text is empty. */
public record NodeDevice(
        String name,
        String parent,
        String kind,
        String description,
        String driver,
        String iommuGroup,
        String address,
        boolean bridge,
        String xml) {
    private static final Set<String> STUBS = Set.of("vfio-pci", "pci-stub", "pciback");

    public static NodeDevice of(XmlElement device) {
        XmlElement capability =
                device.children("capability").stream().findFirst().orElseGet(() -> XmlParser.newElement("capability"));
        String description = Stream.of(
                        "vendor", "product", "model", "hardware/vendor", "hardware/version", "interface", "block")
                .map(path -> new XmlPath(path).get(capability).strip())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" "));
        return new NodeDevice(
                device.childText("name").orElse(""),
                device.childText("parent").orElse(""),
                capability.attribute("type").orElse(""),
                description,
                device.childText("driver", "name").orElse(""),
                capability.childAttribute("iommuGroup", "number").orElse(""),
                HostDevice.of(List.of(device)).stream()
                        .map(HostDevice::address)
                        .findFirst()
                        .orElse(""),
                capability.childText("class").orElse("").startsWith("0x06")
                        || new XmlPath("capability[type=pci-bridge]")
                                .element(capability)
                                .isPresent(),
                device.toTidyXml());
    }

    /**
     * Groups devices by parent name. A device whose parent is missing or forms a loop is listed under the empty name.
     */
    public static Map<String, List<NodeDevice>> byParent(List<NodeDevice> devices) {
        Map<String, String> parents = devices.stream()
                .collect(Collectors.toMap(NodeDevice::name, NodeDevice::parent, (first, second) -> first));
        return devices.stream()
                .collect(Collectors.groupingBy(device -> !parents.containsKey(device.parent())
                                || Stream.iterate(
                                                device.parent(),
                                                parents::containsKey,
                                                name -> parents.getOrDefault(name, ""))
                                        .limit(devices.size())
                                        .anyMatch(device.name()::equals)
                        ? ""
                        : device.parent()));
    }

    public boolean isPci() {
        return kind.equals("pci");
    }

    /** Whether it is detached from the host's driver. */
    public boolean isDetached() {
        return STUBS.contains(driver) || driver.endsWith("_vfio_pci");
    }

    /** Why it cannot be detached; empty if it can. */
    public Text detachObstacle() {
        if (!isPci() || bridge) {
            return Text.of("hostobjects.onlyPci");
        }
        return isDetached() ? Text.of("hostobjects.isDetached") : Text.NONE;
    }

    public Text reattachObstacle() {
        return isDetached() ? Text.NONE : Text.of("hostobjects.notDetached");
    }

    /** The network cards, disks, USB devices and screens that are connected through it. */
    public List<NodeDevice> dependants(List<NodeDevice> all) {
        return descendants(byParent(all))
                .filter(child -> Set.of("net", "storage", "usb_device", "drm").contains(child.kind))
                .toList();
    }

    /** The other devices of its IOMMU group that are still attached to the host. */
    public List<NodeDevice> attachedMates(List<NodeDevice> all) {
        return all.stream()
                .filter(other -> !other.name.equals(name)
                        && !other.bridge
                        && !other.isDetached()
                        && !iommuGroup.isEmpty()
                        && other.iommuGroup.equals(iommuGroup))
                .toList();
    }

    private Stream<NodeDevice> descendants(Map<String, List<NodeDevice>> children) {
        return children.getOrDefault(name, List.of()).stream()
                .flatMap(child -> Stream.concat(Stream.of(child), child.descendants(children)));
    }

    public String label() {
        return description.isEmpty() ? name : description;
    }
}
