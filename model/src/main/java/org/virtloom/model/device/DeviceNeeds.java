package org.virtloom.model.device;

import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Adds whatever else a new or changed device requires, so that the user needs no second form. */
public final class DeviceNeeds {
    private DeviceNeeds() {}

    /** Changes the devices, and then adds what the changed devices require. */
    public static void follow(XmlElement domain, Runnable change) {
        XmlElement before = domain.copy();
        DisplayDevices.follow(domain, change);
        if (gained(before, domain, SharedFolders::isVirtiofs) && !SharedFolders.hasSharedMemory(domain)) {
            DomainSetting.SHARED_MEMORY.write(domain, Setting.ON);
        }
        if (gained(before, domain, device -> device.get("target/@bus").equals("scsi"))) {
            addScsiController(domain);
        }
        if (gained(before, domain, UsbPorts::takesAPort)
                && UsbPorts.free(domain) < 0
                && UsbPorts.hasController(domain)) {
            addUsbController(domain);
        }
        if (gained(before, domain, device -> device.kind() == DeviceKind.VIDEO && !isNoVideo(device))) {
            Device.allOf(domain).stream()
                    .filter(DeviceNeeds::isNoVideo)
                    .forEach(none -> none.xml().remove());
        }
        alignWatchdogs(before, domain);
    }

    /** Whether a running machine has what a device needs in order to be hot-plugged. */
    public static boolean areMetBy(XmlElement running, Device device) {
        if (SharedFolders.isVirtiofs(device)) {
            return SharedFolders.hasSharedMemory(running);
        }
        return !UsbPorts.takesAPort(device) || !UsbPorts.hasController(running) || UsbPorts.free(running) > 0;
    }

    // libvirt's own choice is an old model for which many systems have no driver.
    private static void addScsiController(XmlElement domain) {
        if (DeviceDefaults.isQemu(domain)
                && new XmlPath("devices/controller[type=scsi]").element(domain).isEmpty()) {
            add(domain, "<controller type='scsi' index='0' model='%s'/>".formatted(DeviceDefaults.scsiModel(domain)));
        }
    }

    private static void addUsbController(XmlElement domain) {
        new XmlPath("devices/controller[model=none]").element(domain).ifPresent(XmlElement::remove);
        add(domain, "<controller type='usb' model='qemu-xhci' ports='15'/>");
    }

    // QEMU has one action for all watchdogs, and a q35 machine has one built in.
    private static void alignWatchdogs(XmlElement before, XmlElement domain) {
        Set<String> old = watchdogs(before).map(device -> device.get("@action")).collect(Collectors.toSet());
        watchdogs(domain)
                .map(device -> device.get("@action"))
                .filter(action -> !old.contains(action))
                .findFirst()
                .ifPresent(action ->
                        watchdogs(domain).forEach(device -> DeviceSetting.WATCHDOG_ACTION.write(device.xml(), action)));
    }

    private static Stream<Device> watchdogs(XmlElement domain) {
        return Device.allOf(domain).stream().filter(device -> device.kind() == DeviceKind.WATCHDOG);
    }

    private static boolean isNoVideo(Device device) {
        return device.kind() == DeviceKind.VIDEO && device.get("model/@type").equals("none");
    }

    private static boolean gained(XmlElement before, XmlElement after, Predicate<Device> kind) {
        return Device.allOf(after).stream().filter(kind).count()
                > Device.allOf(before).stream().filter(kind).count();
    }

    private static void add(XmlElement domain, String xml) {
        domain.ensure("devices").addCopy(XmlParser.parseTrusted(xml));
    }
}
