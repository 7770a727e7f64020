package org.virtloom.connection.simulator.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.device.Disks;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** One simulated domain's snapshots, as the documents that libvirt keeps. */
public final class SimulatedSnapshots {
    /** The current snapshot's name, or empty. */
    String current = "";

    /** Whether a snapshot is writing the memory now. */
    boolean writing;

    long lastRevertSecond;

    private final Map<String, XmlElement> byName = new LinkedHashMap<>();

    public static SimulatedSnapshots of(SimulatedDomain domain) {
        return domain.part(SimulatedSnapshots.class, SimulatedSnapshots::new);
    }

    /** Takes a host file's {@code <test:domainsnapshot>}. What it leaves out is taken from the domain. */
    public static void load(SimulatedDomain domain, XmlElement given) {
        XmlElement xml = XmlParser.newElement("domainsnapshot");
        given.children().forEach(xml::addCopy);
        Snapshot snapshot = Snapshot.of(xml);
        SimulatedSnapshots snapshots = of(domain);
        Rules.require(
                !snapshot.name().isEmpty() && !snapshots.has(snapshot.name()),
                ErrorCode.XML_ERROR,
                "each snapshot of '" + domain.ref().name() + "' needs a name of its own");
        if (xml.childText("active").equals(Optional.of("1"))) {
            snapshots.current = snapshot.name();
        }
        xml.removeChildren("active");
        if (xml.child("domain").isEmpty()) {
            XmlElement then = xml.addCopy(domain.xml(true));
            for (Snapshot.Disk part : snapshot.disks()) {
                XmlElement disk = SimulatedDevices.disk(then, part.target());
                List<Disks.Image> chain = Disks.chain(disk);
                int overlay = chain.stream()
                        .map(Disks.Image::source)
                        .toList()
                        .indexOf(
                                part.overlays().isEmpty() ? "" : part.overlays().get(0));
                SimulatedImages.setChain(disk, chain.subList(overlay + 1, chain.size()));
            }
        }
        if (xml.child("disks").isEmpty()) {
            SnapshotTaking.listDisks(xml, domain.xml(true), "internal");
        }
        snapshots.put(xml);
        Rules.require(
                snapshots
                        .tree()
                        .lineage(snapshot)
                        .skip(1)
                        .noneMatch(each -> each.name().equals(snapshot.name())),
                ErrorCode.XML_ERROR,
                "the snapshot '" + snapshot.name() + "' descends from itself");
    }

    public Set<String> names() {
        return byName.keySet();
    }

    boolean has(String name) {
        return byName.containsKey(name);
    }

    XmlElement document(String name) {
        return Optional.ofNullable(byName.get(name))
                .orElseThrow(() -> new LibvirtException(ErrorCode.NO_SNAPSHOT, "no snapshot is named '" + name + "'"));
    }

    SnapshotTree tree() {
        return new SnapshotTree(byName.values().stream().map(Snapshot::of).toList(), current);
    }

    void put(XmlElement xml) {
        byName.put(xml.childText("name").orElse(""), xml);
    }

    /** Makes a snapshot the current one. The previous current one loses the overlays that a revert gave it. */
    void moveOnTo(String name) {
        Optional.ofNullable(byName.get(current)).ifPresent(xml -> xml.removeChildren("revertDisks"));
        current = name;
    }

    /** Removes a snapshot. Its parent takes over its children, and becomes current if the snapshot was. */
    void remove(String name) {
        XmlPath parentName = new XmlPath("parent/name");
        String parent = parentName.get(document(name));
        byName.remove(name);
        byName.values().stream()
                .filter(xml -> parentName.get(xml).equals(name))
                .forEach(child -> parentName.set(child, parent));
        Optional.ofNullable(byName.get(parent))
                .ifPresent(xml -> xml.child("revertDisks").ifPresent(reverted -> {
                    xml.removeChildren("disks");
                    reverted.children().forEach(xml.add("disks")::addCopy);
                    reverted.remove();
                }));
        if (current.equals(name)) {
            current = parent;
        }
    }

    void requireIdle() {
        Rules.require(!writing, ErrorCode.OPERATION_TIMEOUT, "a snapshot of the domain is being taken");
    }
}
