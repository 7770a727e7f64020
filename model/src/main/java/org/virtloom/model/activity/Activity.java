package org.virtloom.model.activity;

import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * All that happened, as it was known at one moment.
 *
 * @param entries newest first
 * @param byMachine each machine's, oldest first
 */
public record Activity(List<ActivityEntry> entries, Map<UUID, List<ActivityEntry>> byMachine) {
    public static final Activity NONE = new Activity(List.of(), Map.of());

    /** Oldest first, on whichever host. */
    public List<ActivityEntry> of(UUID machine) {
        return byMachine.getOrDefault(machine, List.of());
    }
}
