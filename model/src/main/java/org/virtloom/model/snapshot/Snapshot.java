package org.virtloom.model.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/**
 * What a {@code <domainsnapshot>} says. Absent text is empty.
 *
 * @param state the domain's state then, in libvirt's word
 * @param disks only those that take part
 * @param otherDisks media and the disks that were left out; a revert puts overlays on these too
 * @param markedBroken whether its record has the mark of {@link SnapshotRecord#markBroken}
 */
public record Snapshot(
        String name,
        String description,
        String parent,
        long createdSeconds,
        String state,
        SnapshotKind kind,
        String memoryFile,
        List<Disk> disks,
        List<Disk> otherDisks,
        boolean markedBroken) {

    /**
     * One disk's part in a snapshot.
     *
     * @param chain its images at that time, the active one first, as far as they were recorded
     * @param overlays none for an internal snapshot; else the one made with it, then one that a revert made
     */
    public record Disk(String target, List<String> chain, List<String> overlays, boolean readOnly) {
        /** The image that holds the snapshot's data. */
        public String image() {
            return chain.isEmpty() ? "" : chain.get(0);
        }

        /** The overlay that libvirt deletes when the machine is reverted from this snapshot to any external one. */
        public Optional<String> lastOverlay() {
            return overlays.stream().reduce((earlier, later) -> later);
        }
    }

    public static Snapshot of(XmlElement xml) {
        Map<String, List<String>> chains =
                xml.child("domain").map(Snapshot::chainsOf).orElse(Map.of());
        Set<String> media = xml.child("domain").map(SnapshotDisk::mediaOf).orElse(Set.of());
        List<Disk> disks = listed(xml, "disks")
                .filter(disk -> !Set.of("no", "manual")
                        .contains(disk.attribute("snapshot").orElse("")))
                .map(disk -> disk.attribute("name").orElse(""))
                .filter(target -> !media.contains(target))
                .map(target -> new Disk(target, chains.getOrDefault(target, List.of()), overlays(xml, target), false))
                .toList();
        List<Disk> others = chains.entrySet().stream()
                .filter(chain -> disks.stream().noneMatch(disk -> disk.target.equals(chain.getKey())))
                .map(chain -> new Disk(
                        chain.getKey(),
                        chain.getValue(),
                        overlays(xml, chain.getKey()),
                        media.contains(chain.getKey())))
                .toList();
        String memoryFile = xml.childAttribute("memory", "file").orElse("");
        String state = xml.childText("state").orElse("");
        boolean external = state.equals("disk-snapshot")
                || disks.stream().anyMatch(disk -> !disk.overlays().isEmpty());
        SnapshotKind withoutFile = external ? SnapshotKind.DISK_ONLY : SnapshotKind.INTERNAL;
        return new Snapshot(
                xml.childText("name").orElse(""),
                xml.childText("description").orElse(""),
                xml.childText("parent", "name").orElse(""),
                xml.childText("creationTime").flatMap(XmlNumbers::whole).orElse(0L),
                state,
                memoryFile.isEmpty() ? withoutFile : SnapshotKind.WITH_MEMORY,
                memoryFile,
                disks,
                others,
                new SnapshotRecord(xml).isMarkedBroken());
    }

    /** The images of each disk of a {@code <domain>}, by target. */
    static Map<String, List<String>> chainsOf(XmlElement domain) {
        Map<String, List<String>> chains = new LinkedHashMap<>();
        listed(domain, "devices")
                .forEach(disk -> chains.put(
                        disk.childAttribute("target", "dev").orElse(""),
                        Disks.chain(disk).stream().map(Disks.Image::source).toList()));
        return chains;
    }

    /** Compares more than the name, because another snapshot may have taken the name since the user saw it. */
    public boolean isSameAs(Snapshot other) {
        return name.equals(other.name) && createdSeconds == other.createdSeconds && kind == other.kind;
    }

    public boolean isExternal() {
        return kind.isExternal();
    }

    /** Whether a revert resumes the guest where it was. Otherwise the guest has to boot. */
    public boolean hasMemory() {
        return kind != SnapshotKind.DISK_ONLY && !state.equals("shutoff");
    }

    public Optional<Disk> disk(String target) {
        return disks.stream().filter(disk -> disk.target().equals(target)).findFirst();
    }

    public Stream<Disk> allDisks() {
        return Stream.concat(disks.stream(), otherDisks.stream());
    }

    /** The same snapshot under another parent, and with each disk changed. */
    Snapshot with(String newParent, UnaryOperator<Disk> change) {
        return new Snapshot(
                name,
                description,
                newParent,
                createdSeconds,
                state,
                kind,
                memoryFile,
                disks.stream().map(change).toList(),
                otherDisks.stream().map(change).toList(),
                markedBroken);
    }

    /** Every file on the host that holds a part of it. */
    public Stream<String> files() {
        return Stream.concat(
                        Stream.of(memoryFile),
                        disks.stream().flatMap(disk -> Stream.concat(disk.chain().stream(), disk.overlays().stream())))
                .filter(file -> !file.isEmpty());
    }

    public Text stateWords() {
        return switch (state) {
            case "running", "disk-snapshot" -> Text.named("machines.state", DomainState.RUNNING);
            case "paused" -> Text.named("machines.state", DomainState.PAUSED);
            case "shutoff" -> Text.named("machines.state", DomainState.SHUT_OFF);
            case "crashed" -> Text.named("machines.state", DomainState.CRASHED);
            case "pmsuspended" -> Text.named("machines.state", DomainState.SUSPENDED);
            default -> Text.verbatim(state);
        };
    }

    public Text kindWords() {
        return kind == SnapshotKind.INTERNAL && hasMemory()
                ? Text.of("snapshots.kind.internalWithMemory")
                : Text.named("snapshots.kind", kind);
    }

    /** virsh has no command that only sets a description; this one opens the document in an editor. */
    public String editCommand(LibvirtUri uri, Domain domain) {
        return VirshCommand.on(uri, domain, List.of("snapshot-edit", "--snapshotname", name));
    }

    private static List<String> overlays(XmlElement xml, String target) {
        return Stream.concat(listed(xml, "disks"), listed(xml, "revertDisks"))
                .filter(disk -> disk.attribute("name").equals(Optional.of(target)))
                .map(DomainOutline::diskSource)
                .filter(source -> !source.isEmpty())
                .toList();
    }

    static Stream<XmlElement> listed(XmlElement xml, String list) {
        return xml.child(list).stream().flatMap(disks -> disks.children("disk").stream());
    }
}
