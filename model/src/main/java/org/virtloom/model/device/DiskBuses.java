package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.xml.XmlElement;

/** Lists the buses for a machine's disks and drives, proposes one, and names a disk that moves to another bus. */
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

    /** A bus that the guest probably has a driver for, judging by its OS and its current devices. */
    public String proposedFor(String device) {
        List<String> offered = offeredFor(device);
        List<String> wanted = new ArrayList<>();
        List<String> inUse = busesOf(device);
        // These two buses also support hot-plugging.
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

    /** The target name for a disk on another bus: its current one if that fits, or else one unused in all documents. */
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
