package org.virtloom.model.migration;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;

/** The facts about the source and the destination of a migration. */
public record MigrationFacts(SourceFacts sourceFacts, Destination destination) {
    public Presence presence(String image) {
        Presence seen = Presence.of(image, sourceFacts.storage(), destination.storage());
        boolean leftThere = marksThere().stream().anyMatch(old -> old.path().equals(sourceFacts.pathOf(image)));
        return seen == Presence.NAMESAKE && leftThere ? Presence.DIFFERENT : seen;
    }

    /** The marks of the files that the machine once left on the destination. */
    public List<MoveMarks.OldCopy> marksThere() {
        return sourceFacts.marks().oldCopiesOn(destination.name());
    }

    /** The path that a file had when the machine was last on the destination. */
    public Optional<String> earlierPlace(String image) {
        return marksThere().stream()
                .filter(old -> old.copy().equals(sourceFacts.pathOf(image)))
                .map(MoveMarks.OldCopy::path)
                .findFirst();
    }

    /** Whether a file on the destination is an old copy of the machine that these options delete. */
    public boolean replaces(MigrationOptions options, String path) {
        return options.has(MigrationOption.REPLACE_OLD_COPY)
                && destination.oldCopies().contains(path);
    }

    /** An unused path for a disk's copy; empty if none is known. */
    public String placeFor(MovingDisk disk, Collection<String> taken, MigrationOptions options) {
        StorageMap storage = destination.storage();
        return Stream.concat(earlierPlace(disk.source()).stream(), disk.places(destination.pools()).stream())
                .filter(path -> storage.folderOf(path).isPresent()
                        && (storage.volume(path).isEmpty() || replaces(options, path))
                        && !taken.contains(path))
                .findFirst()
                .orElse("");
    }

    /** Maps the machine's current networks to those that it used when it was last on the destination. */
    public Map<String, NetworkName> earlierNetworks() {
        Map<String, NetworkName> earlier = new TreeMap<>();
        sourceFacts.marks().networks().stream()
                .filter(rewired -> rewired.host().isSame(destination.name()))
                .forEach(rewired -> earlier.put(rewired.now(), rewired.was()));
        return earlier;
    }

    /** The machine's networks and bridges that are not known to exist on the destination, or had other names there. */
    public List<NetworkName> networksToMap() {
        return sourceFacts.networks().stream()
                .filter(own -> !destination.networks().all().contains(own)
                        || earlierNetworks().containsKey(own.name()))
                .toList();
    }

    /** Places for all disks that can be copied, or only for those that the destination is known to lack. */
    public Map<String, String> proposeCopies(boolean all, MigrationOptions options) {
        Map<String, String> copies = new TreeMap<>();
        for (MovingDisk disk : sourceFacts.disks()) {
            // libvirt checks for shared storage only for a running machine. Otherwise a file that only has the same
            // name is not trusted.
            Presence presence = presence(disk.source());
            boolean lacking = !disk.isNetworked()
                    && (presence == Presence.MISSING
                            || presence == Presence.DIFFERENT
                            || (presence == Presence.NAMESAKE
                                    && options.isOffline()
                                    && HostPaths.isFile(disk.source())));
            String place = placeFor(disk, copies.values(), options);
            boolean possible = disk.canBeCopied() && !(disk.isNetworked() && options.isOffline());
            if (possible && (all || lacking) && !place.isEmpty()) {
                copies.put(disk.target(), place);
            }
        }
        return copies;
    }

    /** Whether the two hosts describe their CPUs differently. */
    public static boolean cpusDiffer(XmlElement capabilities, XmlElement others) {
        return !DestinationChecks.hostCpu(capabilities).equals(DestinationChecks.hostCpu(others));
    }
}
