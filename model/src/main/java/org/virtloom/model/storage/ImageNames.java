package org.virtloom.model.storage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.platform.HostPaths;

/**
 * Finds the volume for any of the names that a disk can use for it.
 *
 * <p>A network disk certainly is a volume if it also names one of the pool's servers. With another server it only may
 * be, since a server can have many names. That is enough to protect the volume, but not to delete it with the machine.
 */
final class ImageNames {
    private static final Pattern NETWORK = Pattern.compile("([a-z]+)://[^/]*/+(.*)");
    // The device mapper joins a volume group and a volume with a dash, and doubles the dashes within each.
    private static final Pattern MAPPED =
            Pattern.compile("/dev/(?:mapper/|disk/by-id/dm-name-)((?:[^-/]|--)++)-((?:[^-/]|--)++)");

    private final Map<String, Volume> certain = new HashMap<>();
    private final Map<String, Volume> possible = new HashMap<>();
    private final Map<Volume, String> networkNames = new HashMap<>();

    ImageNames(List<Volume> volumes, List<Pool> pools, Map<String, String> links) {
        Map<String, Pool> poolsByName = new HashMap<>();
        pools.forEach(pool -> poolsByName.put(pool.name(), pool));
        volumes.forEach(volume -> certain.put(volume.path(), volume));
        for (Volume volume : volumes) {
            // This is added second, because the "path" of a Ceph image also looks like pool/volume and must not win.
            certain.put(volume.pool() + "/" + volume.name(), volume);
            Pool pool = poolsByName.get(volume.pool());
            for (String location : pool == null ? List.<String>of() : pool.networkLocationsOf(volume.name())) {
                certain.put(location, volume);
                possible.put(plain(location), volume);
                networkNames.putIfAbsent(volume, plain(location));
            }
        }
        links.forEach((link, target) -> volume(target).ifPresent(volume -> certain.put(link, volume)));
    }

    Optional<Volume> volume(String image) {
        return Optional.ofNullable(certain.get(HostPaths.normal(image)))
                .or(() -> Optional.ofNullable(certain.get(plain(image))));
    }

    Optional<Volume> possibleVolume(String image) {
        return volume(image).or(() -> Optional.ofNullable(possible.get(plain(image))));
    }

    /** A key that is equal for two names that may refer to the same image. */
    String identity(String image) {
        return possibleVolume(image)
                .map(volume -> volume.fingerprint().isEmpty()
                        ? networkNames.getOrDefault(volume, volume.path())
                        : volume.fingerprint())
                .orElseGet(() -> plain(image));
    }

    /** A canonical form for names that are visibly different spellings of the same image. */
    private static String plain(String image) {
        String normal = HostPaths.normal(image);
        Matcher mapped = MAPPED.matcher(normal);
        if (mapped.matches()) {
            return ("/dev/" + mapped.group(1) + "/" + mapped.group(2)).replace("--", "-");
        }
        Matcher network = NETWORK.matcher(normal.replaceFirst("^/dev/rbd/", "rbd:///"));
        if (!network.matches()) {
            return normal;
        }
        String name = network.group(2).replaceAll("/+", "/");
        return switch (network.group(1)) {
            case "iscsi" -> "iscsi:///" + (name.contains("/") ? name : name + "/0");
            case "rbd", "gluster", "sheepdog", "nfs" -> network.group(1) + ":///" + name;
            // The name of an NBD export or a web file means nothing without its server.
            default -> normal;
        };
    }
}
