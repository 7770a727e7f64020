package org.virtloom.model.device;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Counts a machine's USB ports as libvirt does. */
final class UsbPorts {
    private static final int OF_A_HUB = 8;
    private static final int OF_THE_OLDEST_CONTROLLER = 2;

    private UsbPorts() {}

    static int free(XmlElement domain) {
        List<Device> devices = Device.allOf(domain);
        List<Device> controllers = devices.stream()
                .filter(device -> device.kind() == DeviceKind.CONTROLLER
                        && device.get("@type").equals("usb"))
                .toList();
        int free = controllers.isEmpty()
                ? OF_THE_OLDEST_CONTROLLER
                : controllers.stream().mapToInt(UsbPorts::portsOf).sum();
        for (Device device : devices) {
            free += (device.xml().name().equals("hub") ? OF_A_HUB : 0) - (takesAPort(device) ? 1 : 0);
        }
        return free;
    }

    private static int portsOf(Device controller) {
        return switch (controller.get("@model")) {
            // The companions share the ports of their EHCI controller.
            case "none", "ich9-uhci1", "ich9-uhci2", "ich9-uhci3" -> 0;
            case "ehci", "ich9-ehci1" -> 6;
            case "pci-ohci" -> 3;
            case "qemu-xhci", "nec-xhci" ->
                controller.get("@ports").matches("\\d\\d?") ? Integer.parseInt(controller.get("@ports")) : 4;
            default -> OF_THE_OLDEST_CONTROLLER;
        };
    }

    /** Without a USB controller in the XML, the number of ports is unknown. */
    static boolean hasController(XmlElement domain) {
        return new XmlPath("devices/controller[type=usb]").element(domain).isPresent();
    }

    static boolean takesAPort(Device device) {
        return device.kind() == DeviceKind.CONTROLLER
                ? device.get("@type").equals("ccid")
                : Stream.of("@type", "@bus", "@model", "target/@bus", "address/@type")
                        .anyMatch(path -> device.get(path).equals("usb"));
    }
}
