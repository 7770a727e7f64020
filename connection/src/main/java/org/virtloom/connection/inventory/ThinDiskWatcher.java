package org.virtloom.connection.inventory;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.UUID;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.storage.ThinDisk;

/** Takes the sizes of thin disks from a poll now and then. It makes no call of its own. */
final class ThinDiskWatcher {
    private static final Duration INTERVAL = Duration.ofSeconds(30);

    private final KnownDomains knownDomains;
    private final Scheduler clock;
    private Map<UUID, List<ThinDisk>> disks = Map.of();
    private OptionalLong readNanos = OptionalLong.empty();

    ThinDiskWatcher(KnownDomains knownDomains, Scheduler clock) {
        this.knownDomains = knownDomains;
        this.clock = clock;
    }

    void take(List<Statistics.Entry> active) {
        boolean first = readNanos.isEmpty();
        if (!first && clock.since(readNanos.getAsLong()).compareTo(INTERVAL) < 0) {
            return;
        }
        readNanos = OptionalLong.of(clock.nanos());
        Map<UUID, List<ThinDisk>> now = new TreeMap<>();
        for (Statistics.Entry polled : active) {
            UUID uuid = polled.domain().uuid();
            ThinDisk.allIn(uuid, polled.stats())
                    .or(() -> Optional.ofNullable(disks.get(uuid)))
                    .filter(own -> !own.isEmpty())
                    .ifPresent(own -> now.put(uuid, own));
        }
        if (first || !now.equals(disks)) {
            disks = now;
            knownDomains.note(new Change.ThinDisksRead(
                    now.values().stream().flatMap(List::stream).toList()));
        }
    }
}
