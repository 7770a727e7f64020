package org.virtloom.model.creation;

import java.util.Optional;
import java.util.stream.Stream;

/** The user's defaults for new machines. Where the host or guest OS does not support one, a supported value is used. */
public record MachineDefaults(Display display, DiskFormat diskFormat, Cpu cpu, Firmware firmware) {
    public static final MachineDefaults USUAL =
            new MachineDefaults(Display.AUTOMATIC, DiskFormat.QCOW2, Cpu.HOST_PASSTHROUGH, Firmware.BIOS);

    /** The protocol of the screen. {@code AUTOMATIC} is SPICE for a desktop, and VNC for a server. */
    public enum Display {
        AUTOMATIC,
        VNC,
        SPICE,
        NONE
    }

    /** The format of a new empty disk in a file-based pool. */
    public enum DiskFormat {
        QCOW2,
        RAW
    }

    /** How much of the host's CPU the guest sees. */
    public enum Cpu {
        HOST_PASSTHROUGH,
        HOST_MODEL,
        HYPERVISOR_DEFAULT
    }

    /** The firmware for a guest OS that can boot with either. */
    public enum Firmware {
        BIOS,
        UEFI
    }

    /** The type of the {@code <graphics>}; empty for a machine without a screen. */
    public Optional<String> displayOn(GuestPlatform platform, boolean desktop) {
        Stream<String> wanted = switch (display) {
            case AUTOMATIC -> desktop ? Stream.of("spice", "vnc") : Stream.of("vnc");
            case VNC -> Stream.of("vnc");
            case SPICE -> Stream.of("spice", "vnc");
            case NONE -> Stream.empty();
        };
        return wanted.filter(platform::hasDisplay).findFirst();
    }

    /** An empty result leaves the choice of CPU to the hypervisor. */
    public String cpuModeOn(GuestPlatform platform) {
        // The default of other architectures may be a CPU that the machine cannot start with.
        if (cpu == Cpu.HYPERVISOR_DEFAULT && platform.isPc()) {
            return "";
        }
        return cpu == Cpu.HOST_MODEL && platform.hasCpuMode("host-model") ? "host-model" : platform.cpuMode();
    }
}
