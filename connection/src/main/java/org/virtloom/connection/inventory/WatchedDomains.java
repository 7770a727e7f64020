package org.virtloom.connection.inventory;

import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The domains that the user is looking at. Per-domain calls are made only for these. */
final class WatchedDomains {
    private Set<UUID> watched = Set.of();
    private Set<UUID> inspected = Set.of();

    void set(Set<UUID> visibleRows, Set<UUID> openInDetail) {
        watched = Stream.concat(visibleRows.stream(), openInDetail.stream()).collect(Collectors.toUnmodifiableSet());
        inspected = openInDetail;
    }

    /** On screen in any way. */
    Set<UUID> watched() {
        return watched;
    }

    /** Shown in detail. */
    Set<UUID> inspected() {
        return inspected;
    }
}
