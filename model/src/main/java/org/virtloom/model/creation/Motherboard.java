package org.virtloom.model.creation;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.os.OsProfile;

/** Writes a new machine's firmware, processor, clock and power management. */
record Motherboard(DomainDraft draft, GuestPlatform platform, Hardware hardware) {
    // evmcs is left out: it serves only nested guests, and ties the machine to Intel's processors.
    private static final List<String> HYPERV = List.of(
            "relaxed",
            "vapic",
            "spinlocks",
            "vpindex",
            "runtime",
            "synic",
            "stimer",
            "frequencies",
            "tlbflush",
            "ipi",
            "avic");
    private static final Map<String, String> HYPERV_NEEDS =
            Map.of("synic", "vpindex", "stimer", "synic", "tlbflush", "vpindex", "ipi", "vpindex");

    void write() {
        if (platform.kind() == GuestKind.PARAVIRTUAL) {

            return;
        }
        if (platform.isPc() || hardware.uefi()) {
            draft.domain.ensure("features").add("acpi");
        }
        if (platform.isPc()) {
            draft.domain.ensure("features").add("apic");
        }
        if (hardware.uefi() && platform.isQemu()) {
            SecureBoot.set(draft.domain, hardware.firmware() == Hardware.Firmware.SECURE_BOOT);
            // Secure Boot firmware needs System Management Mode even without keys, and some hypervisors lack that.
            if (hardware.firmware() == Hardware.Firmware.UEFI && platform.isPc() && platform.hasPlainUefi()) {
                draft.set("os/firmware/feature[name=secure-boot]/@enabled", "no");
                // Otherwise libvirt may choose the firmware for AMD SEV, which forgets the boot entries at each
                // shutdown.
                draft.set("os/loader/@stateless", "no");
            }
        } else if (hardware.uefi()) {
            draft.set("os/@firmware", "efi");
        }
        boolean windows = hardware.os().has(OsProfile.Trait.WINDOWS);
        draft.set("clock/@offset", windows ? "localtime" : "utc");
        if (platform.isQemu()) {
            processor(windows);
        } else {
            draft.domain.ensure("features").add("pae");
        }
    }

    private void processor(boolean windows) {
        draft.set("cpu/@mode", hardware.defaults().cpuModeOn(platform));
        if (windows) {
            // Desktop editions of Windows use at most two sockets.
            draft.set("cpu/topology/@sockets", "1");
            draft.set("cpu/topology/@cores", Integer.toString(hardware.vcpus()));
            draft.set("cpu/topology/@threads", "1");
        }
        if (platform.isPc()) {
            draft.set("clock/timer[name=rtc]/@tickpolicy", "catchup");
            draft.set("clock/timer[name=pit]/@tickpolicy", "delay");
            draft.set("clock/timer[name=hpet]/@present", "no");
            // A desktop that puts itself to sleep looks like a machine that has hung.
            draft.set("pm/suspend-to-mem/@enabled", "no");
            draft.set("pm/suspend-to-disk/@enabled", "no");
        }
        if (windows && platform.isPc()) {
            enlighten();
        }
    }

    private void enlighten() {
        Set<String> on = new HashSet<>();
        for (String feature : HYPERV) {
            if (platform.hypervFeatures().contains(feature)
                    && (!HYPERV_NEEDS.containsKey(feature) || on.contains(HYPERV_NEEDS.get(feature)))) {
                on.add(feature);
                draft.set("features/hyperv/" + feature + "/@state", "on");
            }
        }
        if (on.contains("spinlocks")) {
            draft.set("features/hyperv/spinlocks/@retries", "8191");
        }
        if (!on.isEmpty() && !platform.isEmulated()) {
            draft.set("clock/timer[name=hypervclock]/@present", "yes");
        }
    }
}
