package org.virtloom.model.activity;

import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * A snapshot of the activity log.
 *
 * @param entries newest first
 * @param byMachine the entries of each machine, oldest first
 */
public record Activity(List<ActivityEntry> entries, Map<UUID, List<ActivityEntry>> byMachine) {
    public static final Activity NONE = new Activity(List.of(), Map.of());

    /** A machine's entries on all hosts, oldest first. */
    public List<ActivityEntry> of(UUID machine) {
        return byMachine.getOrDefault(machine, List.of());
    }
}
