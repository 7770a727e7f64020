package org.virtloom.model.device;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** What a new device starts from, so that it suits the guest's system, the devices that it has, and its host. */
public record DeviceDefaults(XmlElement domain, Capabilities capabilities) {
    /** Windows comes without these drivers, and a machine that was set up without virtio may have had a reason. */
    static boolean knowsVirtio(XmlElement domain) {
        List<Device> devices = Device.allOf(domain);
        boolean inUse = devices.stream()
                .anyMatch(device -> device.get("target/@bus").equals("virtio")
                        || device.get("@model").equals("virtio-scsi")
                        || (device.kind() == DeviceKind.INTERFACE
                                && device.get("model/@type").startsWith("virtio")));
        boolean hasDisks = devices.stream().anyMatch(device -> device.kind() == DeviceKind.DISK && !device.hasMedia());
        boolean onXen = domain.attribute("type").equals(Optional.of("xen"));
        return inUse || !isPc(domain) || !(onXen || hasDisks || OsNote.isWindows(domain));
    }

    static boolean isPc(XmlElement domain) {
        return Set.of("", "x86_64", "i686").contains(new XmlPath("os/type/@arch").get(domain));
    }
}
