package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A USB, PCI or mediated device of the host that a domain can be given, read from its node-device XML. */
public record HostDevice(DeviceKind kind, String address, String description, String deviceXml) {
    private static final List<String> PCI_PARTS = List.of("domain", "bus", "slot", "function");

    public static List<HostDevice> of(List<XmlElement> nodeDevices) {
        List<XmlElement> capabilities = nodeDevices.stream()
                .flatMap(device -> device.children("capability").stream())
                .toList();
        List<HostDevice> devices = new ArrayList<>();
        for (XmlElement capability : capabilities) {
            String type = capability.attribute("type").orElse("");
            if (type.equals("pci")) {
                devices.add(pci(capability));
            } else if (type.equals("usb_device")) {
                devices.add(usb(
                        capability,
                        capabilities.stream()
                                        .filter(other -> other.attribute("type").equals(Optional.of(type))
                                                && ids(other).equals(ids(capability)))
                                        .count()
                                > 1));
            }
        }
        nodeDevices.stream().flatMap(device -> mediated(device).stream()).forEach(devices::add);
        devices.sort(Comparator.comparing(HostDevice::address));
        return devices;
    }

    /** Whether a {@code <hostdev>} names a USB or PCI device that is not among the host's devices. */
    public static boolean isMissing(XmlElement hostdev, List<XmlElement> nodeDevices) {
        String wanted = addressIn(hostdev);
        if (DeviceKind.of(hostdev) == DeviceKind.MEDIATED_DEVICE) {
            return nodeDevices.stream()
                    .flatMap(device -> mediated(device).stream())
                    .noneMatch(device -> device.address.equalsIgnoreCase(wanted));
        }
        return !wanted.isEmpty()
                && nodeDevices.stream()
                        .flatMap(device -> device.children("capability").stream())
                        .flatMap(capability -> switch (capability
                                .attribute("type")
                                .orElse("")) {
                            case "pci" -> Stream.of(pci(capability).address());
                            case "usb_device" -> Stream.of(usb(capability, true).address(), ids(capability));
                            default -> Stream.<String>empty();
                        })
                        .noneMatch(wanted::equals);
    }

    /** The host's device that a {@code <hostdev>} names. */
    static String addressIn(XmlElement hostdev) {
        Optional<XmlElement> source = hostdev.child("source");
        if (source.flatMap(found -> found.child("vendor")).isPresent()) {
            return ids(source.orElseThrow());
        }
        Function<String, Long> part = name -> number(
                source.flatMap(found -> found.childAttribute("address", name)).orElse("0"));
        return switch (hostdev.attribute("type").orElse("")) {
            case "pci" -> pciAddress(part);
            case "mdev" -> DeviceSetting.MEDIATED_UUID.read(hostdev);
            case "usb" -> part.apply("bus") + "." + part.apply("device");
            default -> "";
        };
    }

    // Older daemons report the UUID only as part of the device name.
    private static Optional<HostDevice> mediated(XmlElement nodeDevice) {
        return new XmlPath("capability[type=mdev]").element(nodeDevice).map(capability -> {
            String uuid = capability
                    .childText("uuid")
                    .orElseGet(() -> nodeDevice
                            .childText("name")
                            .orElse("")
                            .replaceFirst("^mdev_(.{36}).*", "$1")
                            .replace('_', '-'));
            XmlElement device = XmlParser.parseTrusted(DeviceKind.MEDIATED_DEVICE.template());
            DeviceSetting.MEDIATED_UUID.write(device, uuid);
            return new HostDevice(
                    DeviceKind.MEDIATED_DEVICE,
                    uuid,
                    capability.childAttribute("type", "id").orElse(""),
                    device.toXml());
        });
    }

    private static HostDevice pci(XmlElement capability) {
        Function<String, Long> part = name -> number(capability.childText(name).orElse("0"));
        String attributes = PCI_PARTS.stream()
                .map(name -> name + "='0x" + Long.toHexString(part.apply(name)) + "'")
                .collect(Collectors.joining(" "));
        return new HostDevice(
                DeviceKind.PCI_DEVICE,
                pciAddress(part),
                names(capability),
                "<hostdev mode='subsystem' type='pci' managed='yes'><source><address " + attributes
                        + "/></source></hostdev>");
    }

    // The vendor and product ids survive replugging. The bus address is used only if they are ambiguous.
    private static HostDevice usb(XmlElement capability, boolean hasTwin) {
        long bus = number(capability.childText("bus").orElse("0"));
        long port = number(capability.childText("device").orElse("0"));
        String source = hasTwin
                ? "<address bus='" + bus + "' device='" + port + "'/>"
                : "<vendor id='0x" + id(capability, "vendor") + "'/><product id='0x" + id(capability, "product")
                        + "'/>";
        return new HostDevice(
                DeviceKind.USB_DEVICE,
                hasTwin ? bus + "." + port : ids(capability),
                names(capability),
                "<hostdev mode='subsystem' type='usb' managed='yes'><source>" + source + "</source></hostdev>");
    }

    private static String pciAddress(Function<String, Long> part) {
        return String.format("%04x:%02x:%02x.%x", PCI_PARTS.stream().map(part).toArray());
    }

    private static String ids(XmlElement holder) {
        return id(holder, "vendor") + ":" + id(holder, "product");
    }

    private static String id(XmlElement holder, String name) {
        return String.format("%04x", number(holder.childAttribute(name, "id").orElse("0")));
    }

    private static String names(XmlElement capability) {
        return (capability.childText("vendor").orElse("") + " "
                        + capability.childText("product").orElse(""))
                .strip();
    }

    private static long number(String text) {
        String digits = text.strip();
        return digits.matches("0[xX]\\p{XDigit}{1,8}")
                ? Long.parseLong(digits.substring(2), 16)
                : XmlNumbers.whole(digits).orElse(0L);
    }
}
