package org.virtloom.model.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * Adapts a backup's definition to the host that will run it, and reports what that host lacks.
 *
 * @param firmware the paths of the host's UEFI firmware; empty if it does not report them
 * @param interfaces the host's own interfaces, including bridges; empty if it does not report them
 */
public record HostFit(
        XmlElement capabilities, List<String> firmware, List<VirtualNetwork> networks, List<String> interfaces) {
    /** {@code spareNetwork} replaces missing networks, unless it is empty. */
    public List<Finding> apply(XmlElement domain, String spareNetwork) {
        List<Finding> findings = new ArrayList<>(platform(domain));
        String loader = new XmlPath("os/loader").get(domain).strip();
        if (new XmlPath("os/loader/@type").get(domain).equals("pflash")
                && !loader.isEmpty()
                && !firmware.isEmpty()
                && !firmware.contains(loader)) {
            findings.add(new Finding(
                    "firmware-missing",
                    Verdict.WARNING,
                    Text.of("restore.check.firmware", loader),
                    Text.of("restore.check.firmwareFix")));
        }
        domain.ensure("devices")
                .children("interface")
                .forEach(nic -> connect(nic, spareNetwork).ifPresent(findings::add));
        return findings.stream().distinct().toList();
    }

    private List<Finding> platform(XmlElement domain) {
        String architecture = new XmlPath("os/type/@arch").get(domain);
        Optional<XmlElement> offered = capabilities.children("guest").stream()
                .filter(guest -> guest.childText("os_type").equals(domain.childText("os", "type")))
                .flatMap(guest -> guest.children("arch").stream())
                .filter(arch -> architecture.isEmpty() || arch.attribute("name").equals(Optional.of(architecture)))
                .findFirst();
        if (offered.isEmpty()) {
            return List.of(new Finding(
                    "architecture-missing",
                    Verdict.WARNING,
                    Text.of("restore.check.architecture", architecture),
                    Text.of("restore.check.architectureFix")));
        }
        XmlElement arch = offered.get();
        List<Finding> findings = new ArrayList<>();
        List<XmlElement> parts =
                Stream.concat(Stream.of(arch), arch.children("domain").stream()).toList();
        List<String> hypervisors = arch.children("domain").stream()
                .flatMap(each -> each.attribute("type").stream())
                .toList();
        if (domain.attribute("type").equals(Optional.of("kvm"))
                && !hypervisors.contains("kvm")
                && hypervisors.contains("qemu")) {
            domain.setAttribute("type", "qemu");
            domain.child("cpu")
                    .filter(cpu -> cpu.attribute("mode").equals(Optional.of("host-passthrough")))
                    .ifPresent(cpu -> {
                        cpu.setAttribute("mode", "maximum");
                        cpu.removeChildren("cache");
                    });
            findings.add(Finding.of("kvm-missing", Verdict.WARNING, Text.of("restore.check.kvm")));
        }
        // The host runs this program as soon as it is given the definition, so the backup must not choose it.
        String emulator = new XmlPath("devices/emulator").get(domain).strip();
        domain.children("devices").forEach(devices -> devices.removeChildren("emulator"));
        if (!emulator.isEmpty()
                && parts.stream().noneMatch(part -> part.childText("emulator").equals(Optional.of(emulator)))) {
            findings.add(Finding.of("other-emulator", Verdict.NOTE, Text.of("restore.check.emulator", emulator)));
        }
        List<String> types = parts.stream()
                .flatMap(part -> part.children("machine").stream())
                .map(XmlElement::text)
                .toList();
        XmlPath place = new XmlPath("os/type/@machine");
        String wanted = place.get(domain);
        if (!wanted.isEmpty() && !types.isEmpty() && !types.contains(wanted)) {
            String family = wanted.contains("q35") ? "q35" : wanted.replaceFirst("-.*", "");
            boolean known = types.contains(family);
            place.set(domain, known ? family : wanted);
            findings.add(
                    known
                            ? new Finding(
                                    "machine-type-missing",
                                    Verdict.WARNING,
                                    Text.of("restore.check.machineType", wanted),
                                    Text.of("restore.check.machineTypeFix", family))
                            : new Finding(
                                    "machine-type-missing",
                                    Verdict.BLOCKER,
                                    Text.of("restore.check.machineType", wanted),
                                    Text.of("restore.check.architectureFix")));
        }
        return findings;
    }

    private Optional<Finding> connect(XmlElement nic, String spare) {
        String type = nic.attribute("type").orElse("");
        String name = new XmlPath("source/@" + (type.equals("bridge") ? "bridge" : "network")).get(nic);
        boolean missing = type.equals("network")
                ? networks.stream().noneMatch(network -> network.name().equals(name))
                : type.equals("bridge")
                        && !interfaces.isEmpty()
                        && !interfaces.contains(name)
                        && networks.stream()
                                .noneMatch(network -> network.bridge().equals(name));
        if (!missing) {
            return Optional.empty();
        }
        if (spare.isEmpty()) {
            return Optional.of(new Finding(
                    "network-missing",
                    Verdict.WARNING,
                    Text.of("restore.check.network", name),
                    Text.of("restore.check.networkFix")));
        }
        nic.setAttribute("type", "network");
        nic.removeChildren("source", "virtualport", "vlan");
        nic.add("source").setAttribute("network", spare);
        return Optional.of(
                Finding.of("network-replaced", Verdict.NOTE, Text.of("restore.check.networkReplaced", name, spare)));
    }
}
