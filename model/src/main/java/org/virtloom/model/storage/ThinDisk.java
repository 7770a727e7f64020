package org.virtloom.model.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import org.virtloom.model.params.TypedParams;

/**
 * A running machine's disk that has less space on the host than the capacity that its guest sees.
 *
 * @param writtenBytes the highest offset that has been written in its image
 * @param roomBytes the size of the device or file that holds it
 */
public record ThinDisk(
        UUID machine, String target, String path, long capacityBytes, long writtenBytes, long roomBytes) {
    /** Reads them from a domain's bulk statistics. Empty if the domain was too busy to report its disks. */
    public static Optional<List<ThinDisk>> allIn(UUID machine, TypedParams stats) {
        List<ThinDisk> disks = new ArrayList<>();
        boolean told = false;
        for (int index = 0; stats.has("block." + index + ".name"); index++) {
            String prefix = "block." + index + ".";
            OptionalLong capacity = stats.whole(prefix + "capacity");
            OptionalLong room = stats.whole(prefix + "physical");
            told |= capacity.isPresent();
            if (capacity.isPresent() && room.isPresent() && room.getAsLong() < capacity.getAsLong()) {
                disks.add(new ThinDisk(
                        machine,
                        stats.text(prefix + "name").orElse(""),
                        stats.text(prefix + "path").orElse(""),
                        capacity.getAsLong(),
                        stats.whole(prefix + "allocation").orElse(0),
                        room.getAsLong()));
            }
        }
        return told ? Optional.of(disks) : Optional.empty();
    }

    /** Whether it is on a block device, such as a logical volume, which does not grow automatically as a file does. */
    public boolean isOnDevice() {
        return path.startsWith("/dev/") && !path.startsWith("/dev/shm/");
    }

    /** How much of its device is written, from 0 to 1. */
    public double usedShare() {
        return roomBytes == 0 ? 0 : (double) writtenBytes / roomBytes;
    }

    /** By how much its file can still grow. */
    public long growthBytes() {
        return capacityBytes - roomBytes;
    }

    public boolean isFileOf(Pool pool) {
        return !isOnDevice()
                && !pool.path().isEmpty()
                && path.substring(0, path.lastIndexOf('/') + 1)
                        .equals(pool.path().endsWith("/") ? pool.path() : pool.path() + "/");
    }
}
