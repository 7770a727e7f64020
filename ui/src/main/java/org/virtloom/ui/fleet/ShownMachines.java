package org.virtloom.ui.fleet;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** The machines of a host that are shown in any view. Each view reports its own set. */
final class ShownMachines {
    private final Map<Object, Set<UUID>> byViewer = new HashMap<>();
    private final Runnable changed;

    ShownMachines(Runnable changed) {
        this.changed = changed;
    }

    void set(Object viewer, Set<UUID> uuids) {
        Set<UUID> before = uuids.isEmpty() ? byViewer.remove(viewer) : byViewer.put(viewer, uuids);
        if (!uuids.equals(requireNonNullElse(before, Set.of()))) {
            changed.run();
        }
    }

    Set<UUID> all() {
        return byViewer.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    }
}
