package org.virtloom.model.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * A place where a machine, or one of its snapshots, names images.
 *
 * @param snapshot empty for the machine itself
 * @param chain as far as the document lists it
 * @param open whether the last image may have further backing files, which only its header names
 * @param boots whether it is firmware, a kernel, a TPM's state or the like, rather than a disk
 */
public record ImageUse(UUID domain, String machine, String snapshot, List<String> chain, boolean open, boolean boots) {
    /** A placeholder for the images of a machine whose XML could not be read. */
    public static final String UNKNOWN = "unknown:/";

    private static final List<String> BOOT_FILES = List.of("kernel", "initrd", "dtb", "shim", "loader");

    /** Disks, media, the destinations of running copies, a container's images, and the other files that it needs. */
    public static List<ImageUse> inDomain(UUID domain, String machine, XmlElement xml) {
        List<ImageUse> uses = new ArrayList<>();
        for (XmlElement disk : BackingChain.diskElements(xml)) {
            for (XmlElement image : Stream.concat(Stream.of(disk), disk.child("mirror").stream())
                    .toList()) {
                of(domain, machine, image).ifPresent(uses::add);
                dataFiles(image)
                        .forEach(file -> uses.add(new ImageUse(domain, machine, "", List.of(file), false, false)));
            }
        }
        devices(xml, "filesystem")
                .filter(ImageUse::isImage)
                .flatMap(mounted -> ofFilesystem(domain, machine, mounted).stream())
                .forEach(uses::add);
        otherFiles(xml).forEach(path -> uses.add(new ImageUse(domain, machine, "", List.of(path), false, true)));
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
                                .map(Disks::location),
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
    public Text who() {
        return isSnapshot() ? Text.of("blocks.user.snapshot", snapshot, machine) : Text.verbatim(machine);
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

    // A qcow2 image can keep the guest's data in a file of its own, at any level of a chain.
    private static Stream<String> dataFiles(XmlElement image) {
        return Stream.concat(
                image.child("source", "dataStore").map(Disks::location).filter(file -> !file.isEmpty()).stream(),
                image.child("backingStore").stream().flatMap(ImageUse::dataFiles));
    }

    private static boolean isImage(XmlElement filesystem) {
        return Set.of("file", "block", "volume")
                .contains(filesystem.attribute("type").orElse(""));
    }

    private static Optional<ImageUse> ofFilesystem(UUID domain, String machine, XmlElement filesystem) {
        boolean headed = !Set.of("", "raw").contains(new XmlPath("driver/@format").get(filesystem));
        return Optional.of(Disks.location(filesystem))
                .filter(image -> !image.isEmpty())
                .map(image -> new ImageUse(domain, machine, "", List.of(image), headed, false));
    }

    private static Stream<String> otherFiles(XmlElement xml) {
        return Stream.of(
                        BOOT_FILES.stream().flatMap(name -> xml.childText("os", name).stream()),
                        Stream.of(UefiVariables.fileOf(xml)),
                        TpmState.pathsIn(xml).stream(),
                        devices(xml, "filesystem")
                                .filter(shared -> !isImage(shared))
                                .map(Disks::location),
                        devices(xml, "memory").map(new XmlPath("source/path")::get),
                        devices(xml, "pstore").map(new XmlPath("path")::get),
                        devices(xml, "hostdev").map(new XmlPath("source/block")::get),
                        devices(xml, "hostdev")
                                .filter(device -> new XmlPath("source/@protocol")
                                        .get(device)
                                        .equals("iscsi"))
                                .map(Disks::location))
                .flatMap(Function.identity())
                .map(String::strip)
                .filter(path -> !path.isEmpty());
    }

    private static Stream<XmlElement> devices(XmlElement domain, String name) {
        return domain.child("devices").stream().flatMap(devices -> devices.children(name).stream());
    }
}
