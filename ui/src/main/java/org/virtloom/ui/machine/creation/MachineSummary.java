package org.virtloom.ui.machine.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.editing.Fact;

/** What a new machine will have, read from its XML, so that edits to that show too. */
final class MachineSummary {
    private MachineSummary() {}

    static List<Fact> of(Blueprint blueprint, Optional<OsProfile> system) {
        XmlElement domain = XmlParser.parseTrusted(blueprint.xml());
        DomainOutline outline = DomainOutline.of(domain);
        List<Fact> facts = new ArrayList<>();
        system.map(OsProfile::name)
                .or(() -> OsNote.nameIn(domain))
                .ifPresent(name -> facts.add(new Fact(Messages.get("creation.os"), name)));
        facts.add(new Fact(
                Messages.get("creation.fact.size"),
                Messages.get("creation.vcpuCount", outline.vcpus()) + " · "
                        + Units.bytes((double) outline.memoryBytes())));
        if (GuestKind.of(domain) == GuestKind.FULL_MACHINE) {
            String own = outline.architecture().matches("|x86_64|i686") ? "BIOS" : Messages.get("creation.ownFirmware");
            facts.add(new Fact(Messages.get("creation.firmware"), outline.uefi() ? "UEFI" : own));
            facts.add(new Fact(
                    Messages.get("creation.fact.secureBoot"),
                    SecureBoot.isOn(domain) ? Messages.get("creation.fact.on") : Messages.get("creation.fact.off")));
            facts.add(new Fact(
                    Messages.get("creation.fact.tpm"),
                    domain.child("devices", "tpm")
                            .map(tpm ->
                                    tpm.childAttribute("backend", "version").orElse(Messages.get("creation.fact.on")))
                            .orElse(Messages.get("creation.none"))));
        }
        facts.add(list(
                Messages.get("creation.fact.disks"),
                Stream.concat(
                        devices(domain, "disk").map(disk -> disk(disk, blueprint)),
                        devices(domain, "filesystem")
                                .flatMap(folder -> folder.childAttribute("source", "dir").stream()))));
        facts.add(list(
                Messages.get("creation.network"), devices(domain, "interface").map(MachineSummary::card)));
        facts.add(list(
                Messages.get("settings.display"),
                devices(domain, "graphics")
                        .map(display -> display.attribute("type").orElse("").toUpperCase(Locale.ROOT))));
        return facts;
    }

    private static String disk(XmlElement disk, Blueprint blueprint) {
        String file = HostPaths.fileName(Disks.location(disk));
        String size = blueprint.steps(Step.Create.class).stream()
                .filter(step -> step.volume().name().equals(file))
                .map(step -> Units.bytes((double) step.volume().capacityBytes()))
                .findFirst()
                .orElse("");
        String kind = disk.attribute("device").equals(Optional.of("cdrom"))
                ? Messages.get("devices.cdrom")
                : disk.childAttribute("target", "bus")
                        .map(bus -> bus.equals("virtio") ? "VirtIO" : bus.toUpperCase(Locale.ROOT))
                        .orElse("");
        return joined(file.isEmpty() ? Messages.get("creation.fact.empty") : file, size, kind);
    }

    private static String card(XmlElement card) {
        DomainOutline.Nic nic = DomainOutline.nic(card);
        return joined(
                nic.type().equals("user") ? Messages.get("creation.fact.user") : nic.source(),
                Messages.keyword(card.childAttribute("model", "type").orElse("")));
    }

    private static String joined(String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(" · "));
    }

    private static Stream<XmlElement> devices(XmlElement domain, String name) {
        return domain.child("devices").stream().flatMap(devices -> devices.children(name).stream());
    }

    private static Fact list(String label, Stream<String> lines) {
        String text = lines.collect(Collectors.joining("\n"));
        return new Fact(label, text.isEmpty() ? Messages.get("creation.none") : text);
    }
}
