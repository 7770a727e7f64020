package org.virtloom.connection.simulator.core;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.xml.XmlElement;

/** Gives devices what libvirt adds when their domain is defined or started. */
public final class SimulatedDevices {
    private SimulatedDevices() {}

    public static void bringUp(XmlElement live, int domainId) {
        List<XmlElement> devices =
                live.child("devices").map(XmlElement::children).orElse(List.of());
        for (XmlElement device : devices) {
            if (device.name().equals("interface")
                    && device.childAttribute("target", "dev").isEmpty()) {
                device.ensure("target").setAttribute("dev", unused(devices, "target", "dev", "vnet" + domainId + "-"));
            }
            if (device.name().equals("channel")) {
                device.child("target").ifPresent(target -> target.setAttribute("state", "connected"));
            }
            if (!Set.of("emulator", "graphics").contains(device.name())
                    && device.child("alias").isEmpty()) {
                device.ensure("alias").setAttribute("name", unused(devices, "alias", "name", device.name()));
            }
        }
    }

    public static XmlElement disk(XmlElement domain, String target) {
        return Device.allOf(domain).stream()
                .filter(device ->
                        device.kind() == DeviceKind.DISK && device.summary().equals(target))
                .findFirst()
                .orElseThrow(
                        () -> new LibvirtException(ErrorCode.INVALID_ARG, "the domain has no disk '" + target + "'"))
                .xml();
    }

    /** Gives a newly defined domain's interfaces the addresses that libvirt would. */
    public static void complete(XmlElement domain) {
        domain.child("devices").map(devices -> devices.children("interface")).orElse(List.of()).stream()
                .filter(nic -> nic.childAttribute("mac", "address").isEmpty())
                .forEach(nic -> DeviceSetting.MAC.write(nic, MacAddress.random()));
    }

    private static String unused(List<XmlElement> devices, String child, String attribute, String prefix) {
        Set<String> taken = devices.stream()
                .flatMap(device -> device.childAttribute(child, attribute).stream())
                .collect(Collectors.toSet());
        return IntStream.rangeClosed(0, taken.size())
                .mapToObj(number -> prefix + number)
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow();
    }
}
