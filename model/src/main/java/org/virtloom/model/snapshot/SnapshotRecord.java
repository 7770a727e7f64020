package org.virtloom.model.snapshot;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** A {@code <domainsnapshot>} as libvirt keeps it, and the changes that Virtloom makes to it in place. */
public record SnapshotRecord(XmlElement xml) {
    private static final String NAMESPACE = "urn:virtloom:snapshot:1";

    /** The mark is in the metadata of the recorded domain, since a snapshot has none of its own. */
    public void markBroken() {
        removeMark();
        XmlElement mark = XmlParser.parseTrusted("<virtloom:broken xmlns:virtloom='" + NAMESPACE + "'/>");
        mark.setAttribute("created", creationTime());
        xml.child("domain").ifPresent(domain -> domain.ensure("metadata").addCopy(mark));
    }

    private void removeMark() {
        marks().forEach(XmlElement::remove);
    }

    /** Sets the overlays, by target, that libvirt deletes when the machine is reverted away from this snapshot. */
    public void setLastOverlays(Map<String, String> overlays) {
        Snapshot.listed(xml, xml.child("revertDisks").isPresent() ? "revertDisks" : "disks")
                .forEach(disk -> disk.attribute("name")
                        .map(overlays::get)
                        .ifPresent(file -> disk.ensure("source").setAttribute("file", file)));
    }

    /**
     * Removes read-only media from the snapshot. Otherwise libvirt would write to them or delete them with the
     * snapshot.
     */
    public void leaveOutMedia() {
        Set<String> media = xml.child("domain").map(SnapshotDisk::mediaOf).orElse(Set.of());
        Stream.concat(Snapshot.listed(xml, "disks"), Snapshot.listed(xml, "revertDisks"))
                .filter(disk -> media.contains(disk.attribute("name").orElse("")))
                .forEach(disk -> {
                    disk.setAttribute("snapshot", "no");
                    disk.removeAttribute("type");
                    disk.removeChildren("driver", "source");
                });
    }

    /** The images whose backing files are not in the record, and must be read from their headers. */
    public List<String> imagesWithUnlistedBacking() {
        return disksWithoutBacking()
                .filter(SnapshotRecord::hasHeader)
                .map(DomainOutline::diskSource)
                .toList();
    }

    /** Adds each disk's backing file to the record, or marks that it has none. {@code backings} is by image. */
    public void listBackings(Map<String, Disks.Image> backings) {
        disksWithoutBacking().toList().forEach(disk -> {
            XmlElement store = disk.add("backingStore");
            Optional.ofNullable(backings.get(DomainOutline.diskSource(disk))).ifPresent(backing -> {
                Disks.Source source = Disks.Source.path(backing.source());
                store.setAttribute("type", source.type());
                store.add("format").setAttribute("type", backing.format());
                source.attributes().forEach(store.add("source")::setAttribute);
            });
        });
    }

    /** Gives a domain's drives the media that this snapshot recorded, and says whether that changed any. */
    public boolean restoreMediaIn(XmlElement domain) {
        XmlElement recorded =
                xml.child("inactiveDomain").or(() -> xml.child("domain")).orElse(domain);
        Map<String, List<String>> now = Snapshot.chainsOf(domain);
        Map<String, List<String>> then = Snapshot.chainsOf(recorded);
        List<String> covered = SnapshotDisk.mediaOf(recorded).stream()
                .filter(SnapshotDisk.mediaOf(domain)::contains)
                .filter(target -> !Objects.equals(now.get(target), then.get(target)))
                .toList();
        covered.forEach(target -> drive(domain, target).replaceWith(drive(recorded, target)));
        return !covered.isEmpty();
    }

    // A revert by another program copies the mark into the machine, and from there into its later snapshots.
    boolean isMarkedBroken() {
        return marks().stream().anyMatch(mark -> mark.attribute("created").equals(Optional.of(creationTime())));
    }

    private Stream<XmlElement> disksWithoutBacking() {
        return xml.child("domain").stream()
                .flatMap(domain -> Snapshot.listed(domain, "devices"))
                .filter(disk ->
                        Set.of("file", "block").contains(disk.attribute("type").orElse("")))
                .filter(disk -> disk.child("backingStore").isEmpty());
    }

    private static boolean hasHeader(XmlElement disk) {
        return !DomainOutline.diskSource(disk).isEmpty()
                && !disk.childAttribute("driver", "type").orElse("raw").equals("raw");
    }

    private String creationTime() {
        return xml.childText("creationTime").orElse("");
    }

    private List<XmlElement> marks() {
        return xml.child("domain", "metadata")
                .map(metadata -> metadata.children(NAMESPACE, "broken"))
                .orElse(List.of());
    }

    private static XmlElement drive(XmlElement domain, String target) {
        return Snapshot.listed(domain, "devices")
                .filter(disk -> disk.childAttribute("target", "dev").equals(Optional.of(target)))
                .findFirst()
                .orElseThrow();
    }
}
