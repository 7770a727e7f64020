package org.virtloom.model.migration;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;

/** Finds the images and memory files of a machine's writable disks and of its snapshots. */
public final class MachineImages {
    private final StorageMap storage;
    private final Map<String, MachineFile> found = new LinkedHashMap<>();
    private final Map<String, String> statedFormats = new HashMap<>();

    private MachineImages(StorageMap storage) {
        this.storage = storage;
    }

    /**
     * Lists overlays before their backing files. Some backing files are known only from image headers, so the list is
     * complete only once {@code storage} has read every file in it.
     */
    public static List<MachineFile> of(XmlElement domain, List<XmlElement> snapshots, StorageMap storage) {
        MachineImages images = new MachineImages(storage);
        List<XmlElement> earlier = snapshots.stream()
                .flatMap(snapshot ->
                        Stream.of("domain", "inactiveDomain").flatMap(part -> snapshot.child(part).stream()))
                .toList();
        List<MovingDisk> present = ownDisks(domain);
        List<MovingDisk> all = Stream.concat(present.stream(), earlier.stream().flatMap(xml -> ownDisks(xml).stream()))
                .toList();
        for (MovingDisk disk : all) {
            // QEMU opens a disk without a stated format as raw.
            images.statedFormats.putIfAbsent(
                    storage.pathOf(disk.source()),
                    disk.chain().active().format().isEmpty()
                            ? "raw"
                            : disk.chain().active().format());
            disk.chain().images().stream()
                    .filter(image -> !image.format().isEmpty())
                    .forEach(image -> images.statedFormats.putIfAbsent(storage.pathOf(image.source()), image.format()));
        }
        present.forEach(disk -> images.add(MachineFile.Kind.DISK, disk.source(), disk.target()));
        all.forEach(disk -> images.add(MachineFile.Kind.SNAPSHOT, disk.source(), disk.target()));
        snapshots.stream().map(Snapshot::of).forEach(images::addFilesOf);
        all.forEach(disk -> disk.chain()
                .images()
                .forEach(image -> images.add(MachineFile.Kind.BASE, image.source(), disk.target())));
        List.copyOf(images.found.values()).forEach(images::addBackingOf);
        // A snapshot's metadata can remain after its files were deleted.
        return images.found.values().stream()
                .filter(file -> file.kind() != MachineFile.Kind.SNAPSHOT || !storage.lacks(file.path()))
                .toList();
    }

    private static List<MovingDisk> ownDisks(XmlElement domain) {
        return MovingDisk.allOf(domain).stream()
                .filter(disk -> disk.canBeCopied() && !disk.isNetworked())
                .toList();
    }

    private void addFilesOf(Snapshot snapshot) {
        snapshot.disks()
                .forEach(
                        disk -> disk.overlays().forEach(image -> add(MachineFile.Kind.SNAPSHOT, image, disk.target())));
        if (!snapshot.memoryFile().isEmpty()) {
            statedFormats.put(storage.pathOf(snapshot.memoryFile()), "raw");
            add(MachineFile.Kind.SNAPSHOT, snapshot.memoryFile(), "");
        }
    }

    // A guest can write any header into a raw image, so that one is never followed.
    private void addBackingOf(MachineFile upper) {
        if (!upper.format().equals("raw")) {
            storage.volume(upper.path())
                    .map(Volume::backing)
                    .filter(backing -> !backing.isEmpty())
                    .flatMap(backing -> add(MachineFile.Kind.BASE, backing, upper.disk()))
                    .ifPresent(this::addBackingOf);
        }
    }

    private Optional<MachineFile> add(MachineFile.Kind kind, String image, String disk) {
        String path = storage.pathOf(image);
        if (found.containsKey(path) || path.contains("://")) {
            return Optional.empty();
        }
        String probed = storage.volume(image).map(Volume::format).orElse("");
        MachineFile file = new MachineFile(kind, path, disk, statedFormats.getOrDefault(path, probed));
        found.put(path, file);
        return Optional.of(file);
    }
}
