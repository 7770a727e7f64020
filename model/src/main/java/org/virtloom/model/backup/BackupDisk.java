package org.virtloom.model.backup;

import java.util.List;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.Disks;
import org.virtloom.model.xml.XmlElement;

/**
 * A disk that can be backed up.
 *
 * @param tracksChanges whether its image can hold a checkpoint's bitmap
 * @param mirrored whether a block copy or commit is running on it
 */
public record BackupDisk(
        String target,
        String source,
        String format,
        boolean tracksChanges,
        boolean readOnly,
        boolean encrypted,
        boolean mirrored) {
    /** Drives with removable media are left out. */
    public static List<BackupDisk> allOf(XmlElement domain) {
        return Device.allOf(domain).stream()
                .filter(device -> device.kind() == DeviceKind.DISK && !device.hasMedia())
                .filter(device -> !Disks.chain(device.xml()).isEmpty())
                .map(BackupDisk::of)
                .toList();
    }

    private static BackupDisk of(Device device) {
        XmlElement xml = device.xml();
        Disks.Image image = Disks.chain(xml).get(0);
        boolean readOnly = xml.child("readonly").isPresent();
        return new BackupDisk(
                device.summary(),
                image.source(),
                image.format().isEmpty() ? "raw" : image.format(),
                image.format().equals("qcow2") && !readOnly,
                readOnly,
                Disks.isEncrypted(xml),
                xml.child("mirror").isPresent());
    }
}
