package org.virtloom.model.creation;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Writes the XML of a new machine. It boots from its devices in the order in which they are added. */
public final class DomainBuilder {
    private final GuestPlatform platform;
    private final Hardware hardware;
    private final boolean virtio;
    private final boolean modern;
    private final XmlElement domain = XmlParser.newElement("domain");
    private int bootOrder;

    public DomainBuilder(GuestPlatform platform, Hardware hardware) {
        this.platform = platform;
        this.hardware = hardware;
        virtio = hardware.os().has(OsProfile.Trait.VIRTIO) || !platform.isPc();
        // Secure Boot needs q35.
        modern = hardware.os().has(OsProfile.Trait.Q35) || hardware.uefi();
        domain.setAttribute("type", platform.hypervisor());
        set("name", hardware.name());
        set("uuid", hardware.uuid().toString());
        if (hardware.os().isFromOsinfo()) {
            // Where virt-manager and Cockpit look for the system.
            XmlElement note = XmlParser.parseTrusted(
                    "<libosinfo:libosinfo xmlns:libosinfo='http://libosinfo.org/xmlns/libvirt/domain/1.0'><libosinfo:os/></libosinfo:libosinfo>");
            note.children("http://libosinfo.org/xmlns/libvirt/domain/1.0", "os")
                    .forEach(os -> os.setAttribute("id", hardware.os().id()));
            domain.add("metadata").addCopy(note);
        }
        set("memory", Long.toString(hardware.memoryMib()));
        set("memory/@unit", "MiB");
        set("vcpu", Integer.toString(hardware.vcpus()));
        set("os/type", "hvm");
        set("os/type/@arch", platform.architecture());
        set("os/type/@machine", platform.machineType(modern));
        set("os/@firmware", hardware.uefi() ? "efi" : "");
        processor();
    }

    public DomainBuilder disk(Disks.Source source, String format) {
        XmlElement disk = drive("disk", virtio ? "virtio" : plainBus(), source, format);
        disk.ensure("driver").setAttribute("discard", "unmap");
        return boots(disk);
    }

    public DomainBuilder disc(Disks.Source source) {
        return boots(drive("cdrom", plainBus(), source, "raw"));
    }

    /** The kernels of some cloud images have no driver for a CD drive. */
    public DomainBuilder seed(Disks.Source source) {
        drive(virtio ? "disk" : "cdrom", virtio ? "virtio" : plainBus(), source, "raw")
                .ensure("readonly");
        return this;
    }

    public String toXml(boolean bootsFromNetwork) {
        hardware.nic().ifPresent(nic -> {
            XmlElement added = device(
                    "interface",
                    "@type",
                    nic.type(),
                    "mac/@address",
                    nic.mac(),
                    "source/@" + nic.type(),
                    nic.source(),
                    "model/@type",
                    virtio ? "virtio" : isQ35() ? "e1000e" : "e1000");
            if (bootsFromNetwork) {
                boots(added);
            }
        });
        boolean s390 = platform.architecture().startsWith("s390");
        domain.ensure("devices").add("serial").setAttribute("type", "pty");
        device("channel", "@type", "unix", "target/@type", "virtio", "target/@name", "org.qemu.guest_agent.0");
        hardware.defaults().displayOn(platform).filter(type -> !s390).ifPresent(this::display);
        if (hardware.os().has(OsProfile.Trait.NEEDS_TPM) && platform.hasTpm()) {
            device(
                    "tpm",
                    "@model",
                    platform.isPc() ? "tpm-crb" : "tpm-tis",
                    "backend/@type",
                    "emulator",
                    "backend/@version",
                    "2.0");
        }
        if (virtio) {
            device("rng", "@model", "virtio", "backend", "/dev/urandom", "backend/@model", "random");
        }
        return domain.toTidyXml();
    }

    private void display(String type) {
        if (modern || !platform.isPc()) {
            device("controller", "@type", "usb", "@model", "qemu-xhci");
        } else if (type.equals("spice")) {
            // The default controller is USB 1.1, too slow for most devices that would be redirected.
            device("controller", "@type", "usb", "@index", "0", "@model", "ich9-ehci1");
            for (int companion = 0; companion < 3; companion++) {
                device(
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
        device("input", "@type", "tablet", "@bus", "usb");
        if (!platform.isPc()) {
            device("input", "@type", "keyboard", "@bus", "usb");
        }
        device(
                "graphics",
                "@type",
                type,
                "@autoport",
                "yes",
                "listen/@type",
                "address",
                "listen/@address",
                "127.0.0.1");
        if (type.equals("spice")) {
            DisplayDevices.addSpiceDevices(domain);
        }
        device("video", "model/@type", virtio && platform.hasVideo("virtio") ? "virtio" : "vga");
    }

    private void processor() {
        boolean windows = hardware.os().has(OsProfile.Trait.WINDOWS);
        if (platform.isPc() || hardware.uefi()) {
            domain.ensure("features").add("acpi");
        }
        if (platform.isPc()) {
            domain.ensure("features").add("apic");
        }
        boolean enlightened =
                windows && platform.isPc() && platform.hypervisor().equals("kvm");
        if (enlightened) {
            Stream.of("relaxed", "vapic", "spinlocks")
                    .forEach(feature -> set("features/hyperv/" + feature + "/@state", "on"));
            set("features/hyperv/spinlocks/@retries", "8191");
        }
        set("cpu/@mode", hardware.defaults().cpuModeOn(platform));
        if (windows) {
            // Desktop editions use two sockets at most.
            set("cpu/topology/@sockets", "1");
            set("cpu/topology/@cores", Integer.toString(hardware.vcpus()));
            set("cpu/topology/@threads", "1");
        }
        set("clock/@offset", windows ? "localtime" : "utc");
        if (platform.isPc()) {
            set("clock/timer[name=rtc]/@tickpolicy", "catchup");
            set("clock/timer[name=pit]/@tickpolicy", "delay");
            set("clock/timer[name=hpet]/@present", "no");
        }
        if (enlightened) {
            set("clock/timer[name=hypervclock]/@present", "yes");
        }
    }

    private XmlElement drive(String device, String bus, Disks.Source source, String format) {
        if (bus.equals("scsi")) {
            set("devices/controller[type=scsi]/@model", "virtio-scsi");
        }
        return domain.ensure("devices")
                .addCopy(Disks.create(device, bus, Disks.freeTarget(bus, List.of(domain)), source, format));
    }

    private DomainBuilder boots(XmlElement device) {
        device.add("boot").setAttribute("order", Integer.toString(++bootOrder));
        return this;
    }

    private boolean isQ35() {
        return platform.machineType(modern).equals("q35");
    }

    private String plainBus() {
        return !platform.isPc() ? "scsi" : isQ35() ? "sata" : "ide";
    }

    private XmlElement device(String name, String... pathsAndValues) {
        XmlElement device = domain.ensure("devices").add(name);
        for (int index = 0; index < pathsAndValues.length; index += 2) {
            new XmlPath(pathsAndValues[index]).set(device, pathsAndValues[index + 1]);
        }
        return device;
    }

    private void set(String path, String value) {
        new XmlPath(path).set(domain, value);
    }
}
