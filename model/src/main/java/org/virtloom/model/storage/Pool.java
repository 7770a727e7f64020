package org.virtloom.model.storage;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.StorageAccess;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/**
 * An active storage pool. The path is empty for kinds that have none.
 *
 * @param export what its server calls it: a Ceph pool, an iSCSI target, a Gluster volume and folder, or an NFS folder
 */
public record Pool(String name, String type, String path, long availableBytes, String export, StorageAccess access) {
    /** The name prefix of the temporary pools that exist only while a folder is read. */
    public static final String TEMPORARY = "virtloom-look-";

    // The first release put no time in the name.
    private static final Pattern TEMPORARY_NAME =
            Pattern.compile(TEMPORARY + "(?:(\\d{9,12})-)?\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    /** A pool that has no server. */
    public Pool(String name, String type, String path, long availableBytes) {
        this(name, type, path, availableBytes, "", StorageAccess.LOCAL);
    }

    public static Pool of(XmlElement xml) {
        return new Pool(
                xml.childText("name").orElse(""),
                xml.attribute("type").orElse(""),
                HostPaths.normal(xml.childText("target", "path").orElse("")).replaceFirst("(?<=.)/$", ""),
                xml.child("available")
                        .flatMap(size -> XmlNumbers.bytes(size, "bytes"))
                        .orElse(0L),
                Stream.of("source/name", "source/dir/@path", "source/device/@path")
                        .map(place -> new XmlPath(place).get(xml).replaceAll("^/+|/+$", ""))
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining("/")),
                xml.child("source").map(StorageAccess::of).orElse(StorageAccess.LOCAL));
    }

    public boolean isTemporary() {
        return isTemporary(name);
    }

    /** Whether Virtloom generated this name. A name that only has the same prefix belongs to the user. */
    public static boolean isTemporary(String name) {
        return TEMPORARY_NAME.matcher(name).matches();
    }

    public static String temporaryName(Instant now, UUID unique) {
        return TEMPORARY + now.getEpochSecond() + "-" + unique;
    }

    public static Optional<Instant> creationOfTemporary(String name) {
        return Optional.of(TEMPORARY_NAME.matcher(name))
                .filter(Matcher::matches)
                .map(parts -> parts.group(1))
                .map(seconds -> Instant.ofEpochSecond(Long.parseLong(seconds)));
    }

    /** Whether its volumes are files, which can have a format. */
    public boolean holdsFiles() {
        return Set.of("dir", "fs", "netfs", "vstorage").contains(type);
    }

    /** Whether QEMU reaches its volumes over the network, so that they have no path on the host. */
    public boolean isNetworked() {
        return Set.of("rbd", "gluster", "iscsi-direct", "sheepdog").contains(type);
    }

    /** Such a pool is proposed first for backups, and last for disks. */
    public boolean isNamedForBackups() {
        return name.toLowerCase(Locale.ROOT).contains("backup");
    }

    public boolean can(VolumeAction action) {
        return action.worksIn(type);
    }

    /** Whether it can make a volume of any name for a disk. A partition's name is not free to choose. */
    public boolean canMakeDisks() {
        return canMakePaths() || (isNetworked() && can(VolumeAction.CREATE));
    }

    /** Whether it can make a volume that has a path: a file, or a device. */
    public boolean canMakePaths() {
        return holdsFiles() || Set.of("logical", "zfs").contains(type);
    }

    /**
     * libvirt copies by path. Ceph images have no path, so libvirt clones them by name within their own pool. There it
     * would confuse a volume from another pool with one of the same name.
     */
    public boolean canCloneFrom(Pool from) {
        return can(VolumeAction.CLONE_INTO) && (name.equals(from.name) || (!isNetworked() && !from.isNetworked()));
    }

    /** Whether {@link #sourceOf(String)} knows where a volume is. The path of a LUN or partition has to be read. */
    public boolean locatesByName() {
        return canMakePaths() || isNetworked();
    }

    /**
     * The disk source for a volume. It avoids type='volume' where possible: such a disk does not start from Ceph,
     * Gluster or multipath, and older AppArmor profiles deny it.
     */
    public Disks.Source sourceOf(String volume) {
        if (isNetworked()) {
            return Disks.Source.network(type.replace("-direct", ""), nameOnServer(volume), access);
        }
        if (holdsFiles()) {
            return Disks.Source.file(path + "/" + volume);
        }
        return canMakePaths() ? Disks.Source.device(path + "/" + volume) : Disks.Source.volume(name, volume);
    }

    public Disks.Source sourceOf(Volume volume) {
        return !locatesByName() && volume.path().startsWith("/")
                ? Disks.Source.path(volume.path())
                : sourceOf(volume.name());
    }

    /** How a disk made by {@link #sourceOf(String)} names its image. */
    public String imageOf(String volume) {
        return sourceOf(volume).location();
    }

    /** The locations of network disks that are this volume, also in a pool that the host mounts or logs in to. */
    List<String> networkLocationsOf(String volume) {
        List<String> protocols = switch (type) {
            case "rbd", "gluster", "sheepdog", "iscsi" -> List.of(type);
            case "iscsi-direct" -> List.of("iscsi");
            case "netfs" -> List.of("nfs", "gluster");
            default -> List.of();
        };
        return protocols.stream()
                .flatMap(protocol -> access.servers().stream()
                        .map(server -> protocol + "://" + server.host() + "/" + nameOnServer(volume)))
                .toList();
    }

    // A LUN's volume is called unit:0:0:LUN.
    private String nameOnServer(String volume) {
        if (type.equals("sheepdog")) {
            return volume;
        }
        return export + "/" + (type.startsWith("iscsi") ? volume.substring(volume.lastIndexOf(':') + 1) : volume);
    }
}
