package org.virtloom.model.creation;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.check.Finding;

/**
 * A machine as another hypervisor exported it.
 *
 * @param system the guest OS as the file names it; empty if it does not
 * @param disks in the order in which they boot
 * @param networkCards libvirt's model for each card
 * @param findings what the user should know, such as a device that is left out
 */
public record Appliance(
        String name,
        String system,
        int vcpus,
        long memoryMib,
        boolean uefi,
        boolean secureBoot,
        List<Disk> disks,
        List<String> networkCards,
        List<Finding> findings)
        implements Installable {
    /**
     * A disk of the appliance.
     *
     * @param content empty for a disk that starts blank
     * @param bus one of libvirt's that the guest can boot from: ide, sata, scsi or virtio
     */
    public record Disk(Optional<Medium> content, long capacityBytes, String bus) {}
}
