package org.virtloom.model.boot;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.device.Device;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** The devices that a domain tries to boot from, by their keys. */
public final class BootOrder {
    private BootOrder() {}

    public static List<Device> candidates(XmlElement domain) {
        return Device.allOf(domain).stream()
                .filter(device -> Set.of("disk", "interface", "hostdev", "redirdev")
                        .contains(device.xml().name()))
                .toList();
    }

    /** Reads the per-device boot order, or else the older list of device types, where a type means its first device. */
    public static List<String> read(XmlElement domain) {
        List<Device> devices = candidates(domain);
        List<String> ordered = devices.stream()
                .filter(device -> order(device).isPresent())
                .sorted(Comparator.comparing(device -> order(device).orElseThrow()))
                .map(Device::key)
                .toList();
        if (!ordered.isEmpty()) {
            return ordered;
        }
        return domain.child("os").map(os -> os.children("boot")).orElse(List.of()).stream()
                .flatMap(boot -> devices.stream()
                        .filter(device -> boot.attribute("dev").equals(Optional.of(bootClass(device.xml()))))
                        .limit(1))
                .map(Device::key)
                .distinct()
                .toList();
    }

    /** Writes per-device orders; libvirt allows only one of the two forms. */
    public static void write(XmlElement domain, List<String> keys) {
        domain.child("os").ifPresent(os -> os.removeChildren("boot"));
        for (Device device : candidates(domain)) {
            if (keys.contains(device.key())) {
                device.xml().ensure("boot").setAttribute("order", Integer.toString(keys.indexOf(device.key()) + 1));
            } else {
                device.xml().removeChildren("boot");
            }
        }
    }

    private static Optional<Long> order(Device device) {
        return device.xml().childAttribute("boot", "order").flatMap(XmlNumbers::whole);
    }

    private static String bootClass(XmlElement device) {
        if (!device.name().equals("disk")) {
            return device.name().equals("interface") ? "network" : "";
        }
        return switch (device.attribute("device").orElse("disk")) {
            case "cdrom" -> "cdrom";
            case "floppy" -> "fd";
            default -> "hd";
        };
    }
}
