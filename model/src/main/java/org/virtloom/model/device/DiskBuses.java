package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.xml.XmlElement;

/** The buses that a machine's disks and drives can be on, the one to propose, and the move to another. */
public record DiskBuses(XmlElement domain, Capabilities capabilities) {
    private static final int IDE_PLACES = 4;

    /** {@code device} is libvirt's word, such as {@code disk} or {@code cdrom}. */
    public List<String> offeredFor(String device) {
        if (GuestKind.of(domain) == GuestKind.PARAVIRTUAL) {
            return List.of("xen");
        }
        return capabilities.diskBuses().stream()
                .filter(bus -> bus.equals("fdc") == device.equals("floppy"))
                .filter(bus -> !(bus.equals("virtio") && device.equals("cdrom")))
                .toList();
    }

    /** One that the guest has a driver for, as far as its system and its present devices tell. */
    public String proposedFor(String device) {
        List<String> offered = offeredFor(device);
        List<String> wanted = new ArrayList<>();
        List<String> inUse = busesOf(device);
        // These two also take a disk while the machine runs.
        Stream.of("virtio", "scsi").filter(inUse::contains).forEach(wanted::add);
        inUse.stream().filter(bus -> !bus.equals("usb")).forEach(wanted::add);
        if (DeviceDefaults.knowsVirtio(domain)) {
            wanted.add("virtio");
        }
        if (busesOf("disk").contains("ide")) {
            wanted.add("ide");
        }
        wanted.addAll(DeviceDefaults.isPc(domain) ? List.of("sata", "ide", "scsi") : List.of("scsi"));
        long onIde = Stream.concat(busesOf("disk").stream(), busesOf("cdrom").stream())
                .filter("ide"::equals)
                .count();
        return Stream.concat(wanted.stream(), offered.stream())
                .filter(bus -> offered.contains(bus) && !(bus.equals("ide") && onIde >= IDE_PLACES))
                .findFirst()
                .orElse("scsi");
    }

    /** The name of a disk on another bus: its own where that fits, and otherwise one that is free in all documents. */
    public static String targetOn(String bus, String target, List<XmlElement> documents) {
        return target.startsWith(Disks.prefixOf(bus)) ? target : Disks.freeTarget(bus, documents);
    }

    private List<String> busesOf(String device) {
        return BackingChain.diskElements(domain).stream()
                .filter(disk -> disk.attribute("device").orElse("disk").equals(device))
                .flatMap(disk -> disk.childAttribute("target", "bus").stream())
                .toList();
    }
}
