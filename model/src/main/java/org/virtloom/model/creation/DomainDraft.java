package org.virtloom.model.creation;

import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** The XML of a new guest while it is being built. It starts with the parts that all kinds of guest have. */
final class DomainDraft {
    private static final String OSINFO = "http://libosinfo.org/xmlns/libvirt/domain/1.0";

    final XmlElement domain = XmlParser.newElement("domain");

    DomainDraft(GuestPlatform platform, Hardware hardware) {
        domain.setAttribute("type", platform.hypervisor());
        set("name", hardware.name());
        set("uuid", hardware.uuid().toString());
        if (hardware.os().isFromOsinfo()) {
            // virt-manager and Cockpit read the guest OS from this metadata.
            XmlElement note = XmlParser.parseTrusted(
                    "<libosinfo:libosinfo xmlns:libosinfo='" + OSINFO + "'><libosinfo:os/></libosinfo:libosinfo>");
            note.children(OSINFO, "os")
                    .forEach(os -> os.setAttribute("id", hardware.os().id()));
            domain.add("metadata").addCopy(note);
        }
        set("memory", Long.toString(hardware.memoryMib()));
        set("memory/@unit", "MiB");
        set("vcpu", Integer.toString(hardware.vcpus()));
        // libvirt's schema requires <bootloader> before <os>.
        set("bootloader", platform.kind() == GuestKind.PARAVIRTUAL ? "pygrub" : "");
        set("os/type", platform.osType());
        set("os/type/@arch", platform.architecture());
    }

    /** An empty model leaves the choice to libvirt. */
    XmlElement networkCard(Hardware.Nic nic, String mac, String model) {
        return device(
                "interface",
                "@type",
                nic.type(),
                "mac/@address",
                mac,
                "source/@" + nic.type(),
                nic.source(),
                "model/@type",
                model);
    }

    XmlElement device(String name, String... pathsAndValues) {
        XmlElement device = domain.ensure("devices").add(name);
        for (int index = 0; index < pathsAndValues.length; index += 2) {
            new XmlPath(pathsAndValues[index]).set(device, pathsAndValues[index + 1]);
        }
        return device;
    }

    void set(String path, String value) {
        new XmlPath(path).set(domain, value);
    }
}
