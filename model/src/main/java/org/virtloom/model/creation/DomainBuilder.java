package org.virtloom.model.creation;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Writes the XML of a new machine. It boots from its devices in the order in which they are added. */
final class DomainBuilder {
    /** libvirt leaves only one port free unless it is asked for more, and each hot-plugged device takes one. */
    private static final int PCIE_PORTS = 14;

    private final GuestPlatform platform;
    private final MachineRequest request;
    private final Hardware hardware;
    private final DomainDraft draft;
    private final boolean virtio;
    private final boolean modern;
    private final boolean vncClipboard;
    private int bootOrder;

    DomainBuilder(GuestPlatform platform, MachineRequest request, boolean vncClipboard) {
        this.platform = platform;
        this.request = request;
        this.vncClipboard = vncClipboard;
        hardware = request.hardware();
        virtio = platform.isQemu()
                && (hardware.os().has(OsProfile.Trait.VIRTIO)
                        || !platform.isPc()
                        || request.drivers()
                                .filter(MachineRequest.Drivers::virtio)
                                .isPresent());
        boolean needsIde = request.origin() instanceof Origin.Imported imported
                && imported.appliance().disks().stream()
                        .anyMatch(disk -> disk.bus().equals("ide"));
        // Secure Boot needs q35, which has no IDE.
        modern = hardware.uefi() || (hardware.os().has(OsProfile.Trait.Q35) && !needsIde);
        draft = new DomainDraft(platform, hardware);
        draft.set("os/type/@machine", platform.machineType(modern));
        new Motherboard(draft, platform, hardware).write();
    }

    String usualBus() {
        if (!platform.isQemu()) {
            return "xen";
        }
        return virtio ? "virtio" : plainBus();
    }

    void disk(Disks.Source source, String format, String bus) {
        boolean possible =
                platform.isQemu() && (platform.isPc() ? !(bus.equals("ide") && isQ35()) : bus.equals("virtio"));
        XmlElement disk = drive("disk", possible ? bus : bus.equals("ide") ? plainBus() : usualBus(), source, format);
        disk.ensure("driver").setAttribute("discard", "unmap");
        boots(disk);
    }

    void disc(Disks.Source source, boolean bootable) {
        XmlElement drive = drive("cdrom", plainBus(), source, "raw");
        if (bootable) {
            boots(drive);
        }
    }

    /** Adds the cloud-init volume, as a virtio disk if possible: some cloud image kernels have no CD driver. */
    void seed(Disks.Source source) {
        drive(virtio ? "disk" : "cdrom", virtio ? "virtio" : plainBus(), source, "raw")
                .ensure("readonly");
    }

    String toXml() {
        hardware.nic().ifPresent(this::networkCards);
        if (platform.isQemu()) {
            qemuDevices();
        } else {
            draft.device("console", "@type", "pty");
            hardware.defaults().displayOn(platform, false).ifPresent(this::graphics);
        }
        return draft.domain.toTidyXml();
    }

    private void networkCards(Hardware.Nic nic) {
        String usual = virtio ? "virtio" : isQ35() ? "e1000e" : "e1000";
        List<String> models = request.origin() instanceof Origin.Imported imported
                        && !imported.appliance().networkCards().isEmpty()
                ? imported.appliance().networkCards()
                : List.of(usual);
        for (int index = 0; index < models.size(); index++) {
            // The same request must give the same XML, so further cards count up from the first one's address.
            String mac = nic.mac().substring(0, 15)
                    + "%02x".formatted((Integer.parseInt(nic.mac().substring(15), 16) + index) % 256);
            XmlElement card = draft.networkCard(nic, mac, platform.isQemu() ? models.get(index) : "");
            if (request.origin().equals(new Origin.Empty(true))) {
                boots(card);
            }
        }
    }

    private void qemuDevices() {
        if (Set.of("q35", "virt").contains(platform.machineType(modern))) {
            draft.device("controller", "@type", "pci", "@model", "pcie-root");
            IntStream.range(0, PCIE_PORTS)
                    .forEach(port -> draft.device("controller", "@type", "pci", "@model", "pcie-root-port"));
        }
        draft.device("serial", "@type", "pty");
        draft.device("channel", "@type", "unix", "target/@type", "virtio", "target/@name", "org.qemu.guest_agent.0");
        boolean desktop = !(request.origin() instanceof Origin.Cloud);
        hardware.defaults()
                .displayOn(platform, desktop)
                .filter(type -> !platform.architecture().startsWith("s390"))
                .ifPresent(type -> display(type, desktop));
        if (hardware.os().has(OsProfile.Trait.NEEDS_TPM) && platform.hasTpm()) {
            draft.device(
                    "tpm",
                    "@model",
                    platform.isPc() ? "tpm-crb" : "tpm-tis",
                    "backend/@type",
                    "emulator",
                    "backend/@version",
                    "2.0");
        }
        if (virtio) {
            draft.device("rng", "@model", "virtio", "backend", "/dev/urandom", "backend/@model", "random");
        }
    }

    private void display(String type, boolean desktop) {
        if (modern || !platform.isPc()) {
            draft.device("controller", "@type", "usb", "@model", "qemu-xhci", "@ports", "15");
        } else if (type.equals("spice")) {
            // The default controller is USB 1.1, too slow for most devices that would be redirected.
            draft.device("controller", "@type", "usb", "@index", "0", "@model", "ich9-ehci1");
            for (int companion = 0; companion < 3; companion++) {
                draft.device(
                        "controller",
                        "@type",
                        "usb",
                        "@index",
                        "0",
                        "@model",
                        "ich9-uhci" + (companion + 1),
                        "master/@startport",
                        Integer.toString(2 * companion));
            }
        }
        draft.device("input", "@type", "tablet", "@bus", "usb");
        if (!platform.isPc()) {
            draft.device("input", "@type", "keyboard", "@bus", "usb");
        }
        graphics(type);
        if (type.equals("spice")) {
            DisplayDevices.addSpiceDevices(draft.domain);
            // A guest would otherwise prefer the emulated VMware mouse to that of SPICE's agent.
            draft.set("features/vmport/@state", platform.isPc() ? "off" : "");
        } else if (desktop && vncClipboard) {
            DisplayDevices.addAgentChannel(draft.domain, type);
        }
        boolean driven = virtio || request.drivers().isPresent();
        draft.device("video", "model/@type", driven && platform.hasVideo("virtio") ? "virtio" : "vga");
    }

    private void graphics(String type) {
        draft.device(
                "graphics",
                "@type",
                type,
                "@autoport",
                "yes",
                "listen/@type",
                "address",
                "listen/@address",
                "127.0.0.1");
    }

    private XmlElement drive(String device, String bus, Disks.Source source, String format) {
        if (bus.equals("scsi")) {
            draft.set("devices/controller[type=scsi]/@model", "virtio-scsi");
        }
        return draft.domain
                .ensure("devices")
                .addCopy(Disks.create(device, bus, Disks.freeTarget(bus, List.of(draft.domain)), source, format));
    }

    // Xen's boot order lists device types, not single devices.
    private void boots(XmlElement device) {
        if (platform.isQemu()) {
            device.add("boot").setAttribute("order", Integer.toString(++bootOrder));
        } else if (platform.kind() == GuestKind.FULL_MACHINE) {
            String kind = device.name().equals("interface")
                    ? "network"
                    : device.attribute("device").equals(Optional.of("cdrom")) ? "cdrom" : "hd";
            new XmlPath("os/boot[dev=" + kind + "]").ensure(draft.domain);
        }
    }

    private boolean isQ35() {
        return platform.machineType(modern).equals("q35");
    }

    private String plainBus() {
        if (platform.kind() == GuestKind.PARAVIRTUAL) {
            return "xen";
        }
        return !platform.isPc() ? "scsi" : isQ35() ? "sata" : "ide";
    }
}
