package org.virtloom.model.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;

/**
 * A place where a machine, or one of its snapshots, names images.
 *
 * @param snapshot empty for the machine itself
 * @param chain as far as the document lists it
 * @param open whether the last image may have more behind it, which only its header tells
 * @param boots whether it is firmware, a kernel or the like, rather than a disk
 */
public record ImageUse(UUID domain, String machine, String snapshot, List<String> chain, boolean open, boolean boots) {
    private static final List<String> BOOT_FILES = List.of("kernel", "initrd", "dtb", "loader", "nvram");

    /** Disks, media, the destinations of running copies, and what the machine boots from. */
    public static List<ImageUse> inDomain(UUID domain, String machine, XmlElement xml) {
        List<ImageUse> uses = new ArrayList<>();
        for (XmlElement disk : BackingChain.diskElements(xml)) {
            Stream.concat(Stream.of(disk), disk.child("mirror").stream())
                    .flatMap(image -> of(domain, machine, image).stream())
                    .forEach(uses::add);
        }
        BOOT_FILES.stream()
                .flatMap(name -> xml.childText("os", name).stream())
                .forEach(path -> uses.add(new ImageUse(domain, machine, "", List.of(path.strip()), false, true)));
        return uses;
    }

    /** The images that a snapshot was taken of, and the files that it made. */
    public static List<ImageUse> inSnapshot(UUID domain, String machine, XmlElement xml) {
        Stream<ImageUse> taken = Stream.of("domain", "inactiveDomain")
                .flatMap(name -> xml.child(name).stream())
                .flatMap(document -> inDomain(domain, machine, document).stream());
        Stream<ImageUse> made = Stream.concat(
                        xml.child("disks").stream()
                                .flatMap(disks -> disks.children("disk").stream())
                                .map(DomainOutline::diskSource),
                        xml.childAttribute("memory", "file").stream())
                .filter(path -> !path.isEmpty())
                .map(path -> new ImageUse(domain, machine, "", List.of(path), false, false));
        String name = xml.childText("name").orElse("");
        return Stream.concat(taken, made)
                .map(use -> new ImageUse(domain, machine, name, use.chain, use.open, use.boots))
                .toList();
    }

    public String last() {
        return chain.get(chain.size() - 1);
    }

    public boolean isSnapshot() {
        return !snapshot.isEmpty();
    }

    /** Such as "web-1" or "the snapshot monday of web-1". */
    public String who() {
        return isSnapshot() ? Messages.get("blocks.user.snapshot", snapshot, machine) : machine;
    }

    private static Optional<ImageUse> of(UUID domain, String machine, XmlElement disk) {
        List<Disks.Image> chain = Disks.chain(disk);
        if (chain.isEmpty()) {
            return Optional.empty();
        }
        // An image without a stated format is opened as raw, and a raw image has no header to name another.
        boolean headed = !Set.of("", "raw").contains(chain.get(chain.size() - 1).format());
        return Optional.of(new ImageUse(
                domain,
                machine,
                "",
                chain.stream().map(Disks.Image::source).toList(),
                headed && !BackingChain.isListedInFull(disk),
                false));
    }
}
