package org.virtloom.model.creation;

import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.os.OsProfile;

/** The hardware that the user asks for, apart from the disks. */
public record Hardware(
        String name,
        UUID uuid,
        OsProfile os,
        long memoryMib,
        int vcpus,
        Firmware firmware,
        Optional<Nic> nic,
        MachineDefaults defaults) {
    /** {@code OWN} is the BIOS of a PC, and the usual firmware of other machines. */
    public enum Firmware {
        OWN,
        UEFI,
        SECURE_BOOT
    }

    /** {@code type} is "network", "bridge" or "user", which has no source. */
    public record Nic(String type, String source, String mac) {}

    public boolean uefi() {
        return firmware != Firmware.OWN;
    }
}
