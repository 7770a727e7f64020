package org.virtloom.model.migration;

import java.util.Collection;
import java.util.EnumSet;
import java.util.Map;
import java.util.TreeMap;
import org.virtloom.model.storage.StorageMap;

/** Both ends of a migration, as they were read. */
public record MigrationFacts(SourceFacts sourceFacts, Destination destination) {
    public Presence presence(String image) {
        return Presence.of(image, sourceFacts.storage(), destination.storage());
    }

    /** A free place for a disk's copy, or empty text if none is known. */
    public String placeFor(MovingDisk disk, Collection<String> taken) {
        StorageMap storage = destination.storage();
        return disk.places(destination.pools()).stream()
                .filter(path -> storage.folderOf(path).isPresent()
                        && storage.volume(path).isEmpty()
                        && !taken.contains(path))
                .findFirst()
                .orElse("");
    }

    /** Places for all disks that can be copied, or only for those that the destination is known to lack. */
    public Map<String, String> proposeCopies(boolean all) {
        Map<String, String> copies = new TreeMap<>();
        for (MovingDisk disk : sourceFacts.disks()) {
            boolean lacking = !disk.isNetworked()
                    && EnumSet.of(Presence.MISSING, Presence.DIFFERENT).contains(presence(disk.source()));
            String place = placeFor(disk, copies.values());
            if (disk.canBeCopied() && (all || lacking) && !place.isEmpty()) {
                copies.put(disk.target(), place);
            }
        }
        return copies;
    }
}
