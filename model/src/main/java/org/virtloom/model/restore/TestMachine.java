package org.virtloom.model.restore;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** The temporary machine of a test restore. It is recognized by its name, its metadata mark and its file names. */
public final class TestMachine {
    private static final String NAMESPACE = "urn:virtloom:restore-test:1";
    private static final Set<String> KEPT_DEVICES =
            Set.of("emulator", "disk", "controller", "video", "input", "tpm", "memballoon", "iommu", "hub");

    private TestMachine() {}

    public static String name(Backup backup, UUID uuid) {
        return backup.name().label() + ending(uuid);
    }

    /** Whether the name matches the UUID. A clone or a renamed machine does not match, and so is not a test machine. */
    public static boolean isNamed(String name, UUID uuid) {
        return name.endsWith(ending(uuid));
    }

    /** The prefix of the file names of its overlays and UEFI variables. */
    public static String fileStem(UUID uuid) {
        return "virtloom-test-" + uuid;
    }

    /** The files in a definition that were created for the test machine. */
    public static List<String> filesOf(XmlElement domain, UUID uuid) {
        return Stream.concat(
                        BackingChain.diskElements(domain).stream().map(Disks::location),
                        Stream.of(UefiVariables.fileOf(domain)))
                .filter(path -> HostPaths.fileName(path).startsWith(fileStem(uuid)))
                .toList();
    }

    /** When the test began; empty for a machine without the mark. */
    public static Optional<Instant> beginningOf(XmlElement domain) {
        return domain.child("metadata").stream()
                .flatMap(metadata -> metadata.children(NAMESPACE, "test").stream())
                .flatMap(mark -> mark.attribute("began").filter(seconds -> seconds.matches("\\d{1,12}")).stream())
                .map(seconds -> Instant.ofEpochSecond(Long.parseLong(seconds)))
                .findFirst();
    }

    /**
     * Removes everything through which the guest could reach a network, the host or other machines' data, and marks the
     * machine as a test machine.
     */
    public static void isolate(RestoredDefinition definition, Instant now) {
        XmlElement domain = definition.domain();
        XmlElement devices = domain.ensure("devices");
        Optional<XmlElement> display = devices.child("graphics").map(XmlElement::copy);
        boolean serial = devices.child("serial").isPresent();
        definition.otherDisks().forEach(XmlElement::remove);
        devices.children().stream()
                .filter(device -> !KEPT_DEVICES.contains(device.name()) || reachesHost(device))
                .forEach(XmlElement::remove);
        devices.children("tpm").forEach(tpm -> tpm.ensure("backend").removeAttribute("persistent_state"));
        devices.children("video").forEach(video -> video.ensure("model").removeChildren("acceleration"));
        domain.children().stream().filter(HostReferences::isForeign).forEach(XmlElement::remove);
        domain.removeChildren(
                "metadata", "seclabel", "cputune", "numatune", "memoryBacking", "resource", "on_crash", "on_poweroff");
        display.ifPresent(was -> {
            XmlElement graphics = devices.add("graphics");
            graphics.setAttribute(
                    "type", was.attribute("type").filter("spice"::equals).orElse("vnc"));
            graphics.setAttribute("autoport", "yes");
            graphics.setAttribute("listen", "127.0.0.1");
            was.attribute("passwd").ifPresent(password -> graphics.setAttribute("passwd", password));
        });
        if (serial || display.isEmpty()) {
            devices.add("serial").setAttribute("type", "pty");
        }
        domain.add("metadata")
                .addCopy(XmlParser.parseTrusted("<restore:test xmlns:restore='%s' began='%s'/>"
                        .formatted(NAMESPACE, Long.toString(now.getEpochSecond()))));
    }

    private static boolean reachesHost(XmlElement device) {
        return (device.name().equals("input") && device.child("source").isPresent())
                || (device.name().equals("tpm")
                        && !device.childAttribute("backend", "type").equals(Optional.of("emulator")));
    }

    private static String ending(UUID uuid) {
        return "-restore-test-" + uuid.toString().substring(0, 8);
    }
}
