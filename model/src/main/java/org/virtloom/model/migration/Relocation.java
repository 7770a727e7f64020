package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/**
 * Points a machine's documents at the copies of its files: its definition, its snapshots and its checkpoints.
 *
 * @param source resolves a disk that names its volume by pool and name
 */
public record Relocation(List<FileCopy> copies, StorageMap source) {
    /** A changed copy of a document. {@code eachDomain} changes the machine's definitions in it further. */
    public XmlElement applyTo(XmlElement original, Consumer<XmlElement> eachDomain) {
        XmlElement document = original.copy();
        repoint(document);
        Stream.concat(
                        Stream.of(document).filter(root -> root.name().equals("domain")),
                        Stream.of("domain", "inactiveDomain").flatMap(part -> document.child(part).stream()))
                .forEach(domain -> {
                    placeVariables(domain);
                    eachDomain.accept(domain);
                });
        return document;
    }

    /** Where a file is after the move. */
    public String pathOf(String image) {
        return copyOf(image).orElse(image);
    }

    private void repoint(XmlElement element) {
        switch (element.name()) {
            case "metadata" -> {}
            case "disk", "backingStore" -> {
                copyOf(Disks.location(element)).ifPresent(path -> pointAt(element, path));
                element.child("backingStore").ifPresent(this::repoint);
            }
            case "memory" ->
                element.attribute("file").flatMap(this::copyOf).ifPresent(path -> element.setAttribute("file", path));
            default -> element.children().forEach(this::repoint);
        }
    }

    // The source element stays, since it may hold the disk's encryption.
    private static void pointAt(XmlElement image, String path) {
        Disks.Source place = Disks.Source.path(path);
        XmlElement source = image.ensure("source");
        Stream.of("file", "dev", "pool", "volume", "mode", "index").forEach(source::removeAttribute);
        place.attributes().forEach(source::setAttribute);
        image.setAttribute("type", place.type());
    }

    private void placeVariables(XmlElement domain) {
        String named = UefiVariables.fileOf(domain);
        copies.stream()
                .filter(copy ->
                        copy.file().kind() == MachineFile.Kind.UEFI_VARIABLES && UefiVariables.areKeptBy(domain))
                .filter(copy -> named.isEmpty()
                        || HostPaths.normal(named).equals(copy.file().path()))
                .forEach(copy -> {
                    domain.child("os", "nvram").ifPresent(nvram -> nvram.removeChildren("source"));
                    UefiVariables.moveOnTo(domain, copy.target());
                });
    }

    private Optional<String> copyOf(String image) {
        String path = source.pathOf(image);
        return copies.stream()
                .filter(copy -> copy.file().path().equals(path))
                .map(FileCopy::target)
                .findFirst();
    }
}
