package org.virtloom.model.ovf;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Reads the {@code .ovf} file of an appliance. */
public final class OvfDescriptor {
    /**
     * A file that the descriptor refers to.
     *
     * @param bytes its stated length; 0 if none is stated
     * @param chunked whether it is split into files that have a number after its name
     * @param format the address that names its format; may be empty
     */
    public record FileRef(String name, long bytes, boolean chunked, String format) {}

    /** Finds the image in such a file. Disks are numbered from 1. */
    public interface Images {
        Medium open(FileRef file, int number) throws InputException;
    }

    private static final long DEFAULT_MEMORY_MIB = 1024;
    private static final int MOST_ITEMS = 500;

    private final OvfNode envelope;
    private final OvfNode system;
    private final OvfHardware hardware;

    public OvfDescriptor(byte[] file) throws InputException {
        envelope = new OvfNode(XmlParser.parse(file));
        List<OvfNode> systems = systemsIn(envelope);
        if (systems.size() != 1) {
            throw new InputException(
                    systems.isEmpty() ? Text.of("ovf.noMachine") : Text.of("ovf.severalMachines", systems.size()));
        }
        system = systems.get(0);
        if (system.at("VirtualHardwareSection")
                .anyMatch(section ->
                        section.all("Item", "StorageItem", "EthernetPortItem").size() > MOST_ITEMS)) {
            throw new InputException(Text.of("ovf.tooManyDevices", MOST_ITEMS));
        }
        hardware = new OvfHardware(
                system, configuration().map(chosen -> chosen.attribute("id")).orElse(""));
    }

    /** {@code fallbackName} is for a machine that has none. */
    public Appliance appliance(String fallbackName, Images images) throws InputException {
        List<Appliance.Disk> disks = new ArrayList<>();
        for (OvfNode item : hardware.disks()) {
            disks.add(disk(item, disks.size() + 1, images));
        }
        List<Finding> findings = new ArrayList<>(hardware.findings());
        Optional<Long> memory = hardware.memoryMib();
        if (memory.isEmpty()) {
            findings.add(Finding.of(
                    "memory-assumed", Verdict.NOTE, Text.of("ovf.noMemory", new Size(DEFAULT_MEMORY_MIB << 20))));
        }
        if (disks.isEmpty()) {
            findings.add(Finding.of("no-disks", Verdict.WARNING, Text.of("ovf.noDisks")));
        }
        findings.addAll(remarks());
        disks.forEach(disk -> disk.content().ifPresent(medium -> findings.addAll(medium.findings())));
        // libvirt takes any name without a slash, and makes file names of it.
        String name = Stream.of(
                        system.text("Name"),
                        system.at("Machine")
                                .map(machine -> machine.attribute("name"))
                                .findFirst()
                                .orElse(""),
                        system.attribute("id"),
                        fallbackName)
                .map(text -> text.replaceAll("[/\\\\\\p{Cntrl}]+", "-")
                        .replaceFirst("^[-. ]+", "")
                        .replaceFirst("(?s)^(.{80}).*", "$1")
                        .strip())
                .filter(text -> !text.isEmpty() && !text.equals("vm"))
                .findFirst()
                .orElse("appliance");
        return new Appliance(
                name,
                systemName(),
                hardware.vcpus(),
                memory.orElse(DEFAULT_MEMORY_MIB),
                hardware.isUefi(),
                hardware.hasSecureBoot(),
                List.copyOf(disks),
                hardware.networkCards(),
                List.copyOf(findings));
    }

    private Appliance.Disk disk(OvfNode item, int number, Images images) throws InputException {
        String resource = item.text("HostResource");
        String id = resource.replaceFirst("^(ovf:)?/*(disk|file)/", "");
        Optional<OvfNode> disk = envelope.at("DiskSection", "Disk")
                .filter(each -> each.attribute("diskId").equals(id) && !resource.contains("/file/"))
                .findFirst();
        if (disk.filter(found -> !found.attribute("parentRef").isEmpty()).isPresent()) {
            throw new InputException(Text.of("ovf.hasParent", number));
        }
        String fileId = disk.map(found -> found.attribute("fileRef")).orElse(id);
        if (disk.isPresent() && fileId.isEmpty()) {
            return new Appliance.Disk(
                    Optional.empty(),
                    capacity(disk.get()).orElseThrow(() -> new InputException(Text.of("ovf.badCapacity", number))),
                    hardware.busOf(item));
        }
        OvfNode file = envelope.at("References", "File")
                .filter(each -> each.attribute("id").equals(fileId))
                .findFirst()
                .orElseThrow(() -> new InputException(Text.of("ovf.unknownDisk", number, resource)));
        Medium image = images.open(
                new FileRef(
                        file.attribute("href"),
                        OvfNode.bytes(file.attribute("size"), "byte").orElse(0L),
                        !file.attribute("chunkSize").isEmpty(),
                        disk.map(found -> found.attribute("format")).orElse("")),
                number);
        long capacity = image.header().capacity();
        return new Appliance.Disk(
                Optional.of(image),
                capacity > 0 ? capacity : disk.flatMap(this::capacity).orElse(0L),
                hardware.busOf(item));
    }

    // A size may refer to a property, as ${name}.
    private Optional<Long> capacity(OvfNode disk) {
        String stated = disk.attribute("capacity");
        String quantity = system.at("ProductSection", "Property")
                .filter(property -> stated.equals("${" + property.attribute("key") + "}"))
                .map(property -> property.attribute("value"))
                .findFirst()
                .orElse(stated);
        String units = disk.attribute("capacityAllocationUnits");
        return OvfNode.bytes(quantity, units.isEmpty() ? "byte" : units);
    }

    private String systemName() {
        return system.at("OperatingSystemSection")
                .flatMap(section ->
                        Stream.of(section.text("OSType"), section.text("Description"), section.attribute("osType")))
                .filter(words -> !words.isEmpty())
                .findFirst()
                .orElse("");
    }

    private List<Finding> remarks() {
        List<Finding> found = new ArrayList<>();
        configuration()
                .ifPresent(chosen -> found.add(Finding.of(
                        "configuration-chosen",
                        Verdict.NOTE,
                        Text.of(
                                "ovf.configuration",
                                chosen.text("Label").isEmpty() ? chosen.attribute("id") : chosen.text("Label")))));
        if (system.at("ProductSection", "Property")
                .anyMatch(property -> property.attribute("userConfigurable").equals("true"))) {
            found.add(Finding.of("properties-left-out", Verdict.NOTE, Text.of("ovf.properties")));
        }
        if (system.at("EulaSection").findAny().isPresent()) {
            found.add(Finding.of("licence", Verdict.NOTE, Text.of("ovf.licence")));
        }
        if (system.at("OperatingSystemSection")
                .anyMatch(section -> (section.text("OSType") + " " + section.attribute("osType"))
                        .matches("(?i).*(_arm|\\barm-).*"))) {
            found.add(Finding.of("other-architecture", Verdict.WARNING, Text.of("ovf.arm")));
        }
        return found;
    }

    private Optional<OvfNode> configuration() {
        List<OvfNode> offered =
                envelope.at("DeploymentOptionSection", "Configuration").toList();
        return offered.stream()
                .filter(each -> Set.of("true", "1").contains(each.attribute("default")))
                .findFirst()
                .or(() -> offered.stream().findFirst());
    }

    private static List<OvfNode> systemsIn(OvfNode parent) {
        return Stream.concat(
                        parent.at("VirtualSystem"),
                        parent.at("VirtualSystemCollection").flatMap(group -> systemsIn(group).stream()))
                .toList();
    }
}
