package org.virtloom.model.storage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;

/** A host's storage as it was read at one moment: the volumes, the free space, and who uses which image. */
public final class StorageMap {
    public static final StorageMap EMPTY = new StorageMap(List.of(), List.of(), List.of(), Map.of());

    /** A folder or pool that was read. */
    public record Folder(String path, String pool, long freeBytes, boolean networked) {}

    private static final Pattern OPTICAL_DRIVE = Pattern.compile("/dev/(sr|cdrom|cdrw|dvd|dvdrw)\\d*");

    private final List<ImageUse> uses;
    private final List<Volume> volumes;
    private final List<Folder> folders;
    private final Map<String, Text> unreadable;
    private final List<Pool> pools;
    private final ImageNames names;

    /** {@code unreadable} has the reason for each folder that could not be read. */
    public StorageMap(List<ImageUse> uses, List<Volume> volumes, List<Folder> folders, Map<String, Text> unreadable) {
        this(uses, volumes, folders, unreadable, List.of(), Map.of());
    }

    /**
     * {@code pools} is used to match network disks to volumes. {@code links} maps a device's other paths to its volume.
     */
    public StorageMap(
            List<ImageUse> uses,
            List<Volume> volumes,
            List<Folder> folders,
            Map<String, Text> unreadable,
            List<Pool> pools,
            Map<String, String> links) {
        this(uses, volumes, folders, unreadable, pools, new ImageNames(volumes, pools, links));
    }

    private StorageMap(
            List<ImageUse> uses,
            List<Volume> volumes,
            List<Folder> folders,
            Map<String, Text> unreadable,
            List<Pool> pools,
            ImageNames names) {
        this.pools = pools;
        this.uses = uses;
        this.volumes = volumes;
        this.folders = folders;
        this.unreadable = unreadable;
        this.names = names;
    }

    /** An image is named by its path, as {@code pool/volume}, or by its place on the network. */
    public Optional<Volume> volume(String image) {
        return names.volume(image);
    }

    /** The path of an image's volume. An image without a known volume keeps its own name, normalized. */
    public String pathOf(String image) {
        return volume(image).map(Volume::path).orElse(HostPaths.normal(image));
    }

    /** Whether an image exists and still has this fingerprint. */
    public boolean isUnchanged(String image, String fingerprint) {
        return volume(image)
                .filter(volume -> volume.fingerprint().equals(fingerprint))
                .isPresent();
    }

    public Optional<Folder> folderOf(String image) {
        String folder = HostPaths.folder(HostPaths.normal(image));
        return folders.stream()
                .filter(each -> each.path().equals(folder) || each.pool().equals(folder))
                .findFirst();
    }

    /** The pool of an image's folder, even if that pool was too busy to be read in full. */
    public Optional<Pool> poolOf(String image) {
        String folder = HostPaths.folder(HostPaths.normal(image));
        return pools.stream()
                .filter(pool -> pool.path().equals(folder) || pool.name().equals(folder))
                .findFirst();
    }

    public Optional<Text> whyUnreadable(String image) {
        return Optional.ofNullable(unreadable.get(HostPaths.folder(HostPaths.normal(image))));
    }

    /** Wraps the reason why a folder could not be read, to mark that the folder does not exist. */
    public static Text missingFolder(Text reason) {
        return Text.of("files.missingFolder", reason);
    }

    /** Whether an image is known not to exist: its folder was read, or is itself missing. */
    public boolean lacks(String image) {
        return volume(image).isEmpty()
                && (folderOf(image).isPresent()
                        || whyUnreadable(image)
                                .filter(why -> why.is("files.missingFolder"))
                                .isPresent());
    }

    /** The names of the running machines that may write to a volume. A backing image or an ISO is only read. */
    public List<String> writersOf(Volume volume, Set<UUID> running) {
        return holdersOf(volume.location()).stream()
                .filter(use -> !volume.format().equals("iso") && !use.isSnapshot() && running.contains(use.domain()))
                .map(ImageUse::machine)
                .distinct()
                .toList();
    }

    public boolean isSame(String image, String other) {
        return identity(image).equals(identity(other));
    }

    /** The machines and snapshots that read an image, also through others on top of it. */
    public List<ImageUse> usersOf(String image) {
        String wanted = identity(image);
        return uses.stream()
                .filter(use -> imagesOf(use).stream().map(this::identity).anyMatch(wanted::equals))
                .toList();
    }

    /** The users that have the image itself as a disk, and so may write to it. A snapshot may after a revert. */
    public List<ImageUse> holdersOf(String image) {
        return uses.stream().filter(use -> isSame(use.chain().get(0), image)).toList();
    }

    /** The machines, snapshots and volumes that use an image as a backing file. */
    public List<Text> builtOn(String image) {
        return Stream.concat(
                        usersOf(image).stream()
                                .filter(use -> !isSame(use.chain().get(0), image))
                                .map(ImageUse::who),
                        unattachedOverlaysOf(image).stream().map(volume -> Text.verbatim(volume.path())))
                .distinct()
                .toList();
    }

    /** Every image that a machine or its snapshots read, each once. */
    public List<String> imagesOf(UUID domain) {
        Set<String> seen = new HashSet<>();
        return uses.stream()
                .filter(use -> use.domain().equals(domain))
                .flatMap(use -> imagesOf(use).stream())
                .filter(image -> seen.add(volume(image).map(Volume::path).orElse(image)))
                .toList();
    }

    /** The same map without one machine's uses. */
    public StorageMap without(UUID domain) {
        return new StorageMap(
                uses.stream().filter(use -> !use.domain().equals(domain)).toList(),
                volumes,
                folders,
                unreadable,
                pools,
                names);
    }

    public List<ImageUse> uses() {
        return uses;
    }

    public List<String> namesIn(String pool) {
        return volumes.stream()
                .filter(volume -> volume.pool().equals(pool))
                .map(Volume::name)
                .toList();
    }

    /** The users of all volumes, by path. Their chains use the volumes' own paths, not the names in the disks' XML. */
    public Map<String, List<ImageUse>> usersByPath() {
        Map<String, List<ImageUse>> users = new HashMap<>();
        for (ImageUse use : uses) {
            imagesOf(use).stream()
                    .flatMap(image -> names.possibleVolume(image).stream())
                    .forEach(volume -> users.computeIfAbsent(volume.path(), path -> new ArrayList<>())
                            .add(byVolumePaths(use)));
        }
        return users;
    }

    /** The overlays of an image that no machine uses. */
    public List<Volume> unattachedOverlaysOf(String image) {
        String wanted = identity(image);
        Set<String> attached = uses.stream()
                .filter(use -> !use.isSnapshot())
                .flatMap(use -> imagesOf(use).stream())
                .map(this::identity)
                .collect(Collectors.toSet());
        return volumes.stream()
                .filter(volume -> !attached.contains(identity(volume.path())))
                .filter(volume ->
                        behind(volume.path()).stream().map(this::identity).anyMatch(wanted::equals))
                .toList();
    }

    /** The uses whose backing chains could not be followed to the end, and so might include any image. */
    public List<ImageUse> untraceable() {
        return uses.stream()
                .filter(use -> use.open() && !use.isSnapshot())
                .filter(use -> imagesOf(use).stream()
                        .reduce((upper, lower) -> lower)
                        .filter(last -> volume(last).isEmpty() && folderOf(last).isEmpty())
                        .isPresent())
                .toList();
    }

    /**
     * The devices that disks name and that match no known volume, with one user of each. libvirt does not resolve a
     * name such as {@code /dev/dm-3}, so any of them may be a known volume under another name.
     */
    public Map<String, ImageUse> unknownDevices() {
        Map<String, ImageUse> found = new TreeMap<>();
        for (ImageUse use : uses) {
            imagesOf(use).stream()
                    .filter(image -> image.startsWith("/dev/")
                            && !OPTICAL_DRIVE.matcher(image).matches())
                    .filter(image -> names.possibleVolume(image).isEmpty())
                    .forEach(image -> found.putIfAbsent(image, use));
        }
        return found;
    }

    /** The disk images that no pool has listed. Each may be a link to a volume, or be in a linked folder. */
    public Set<String> unlisted() {
        return uses.stream()
                .filter(use -> !use.boots())
                .flatMap(use -> use.chain().stream())
                .filter(image -> volume(image).isEmpty())
                .collect(Collectors.toSet());
    }

    /** The images whose headers have to be read next, before all chains are known. */
    public Set<String> looseEnds() {
        return Stream.concat(
                        uses.stream().filter(ImageUse::open).map(ImageUse::last),
                        volumes.stream().map(Volume::backing))
                .filter(image -> !image.isEmpty() && volume(image).isEmpty())
                .collect(Collectors.toSet());
    }

    private ImageUse byVolumePaths(ImageUse use) {
        List<String> chain = use.chain().stream()
                .map(image -> names.possibleVolume(image).map(Volume::path).orElse(image))
                .toList();
        return new ImageUse(use.domain(), use.machine(), use.snapshot(), chain, use.open(), use.boots());
    }

    private List<String> imagesOf(ImageUse use) {
        return use.open()
                ? Stream.concat(use.chain().stream(), behind(use.last()).stream())
                        .toList()
                : use.chain();
    }

    private Set<String> behind(String image) {
        Set<String> found = new LinkedHashSet<>();
        String next = volume(image).map(Volume::backing).orElse("");
        // Headers can form a loop.
        while (!next.isEmpty() && found.add(next)) {
            next = volume(next).map(Volume::backing).orElse("");
        }
        return found;
    }

    private String identity(String image) {
        return names.identity(image);
    }
}
