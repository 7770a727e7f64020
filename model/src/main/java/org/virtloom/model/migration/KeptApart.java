package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.text.Listing;

/**
 * Machines with the same tag, which should run on different hosts.
 *
 * @param moving the names of the plan's machines that have the tag
 * @param resident the names of those that each destination has already
 */
public record KeptApart<M, H>(String tag, Map<M, String> moving, Map<H, List<String>> resident) {
    public static <M, H> KeptApart<M, H> none() {
        return new KeptApart<>("", Map.of(), Map.of());
    }

    /** The other machines with the tag that would be on the same host as this machine. */
    public List<String> neighbours(M machine, H host, Map<M, H> plan) {
        if (!moving.containsKey(machine)) {
            return List.of();
        }
        return Stream.concat(
                        resident.getOrDefault(host, List.of()).stream(),
                        moving.entrySet().stream()
                                .filter(other ->
                                        !other.getKey().equals(machine) && host.equals(plan.get(other.getKey())))
                                .map(Map.Entry::getValue))
                .sorted()
                .toList();
    }

    /** A warning if the plan puts a machine on the same host as another with the tag. */
    public Optional<Finding> finding(M machine, Map<M, H> plan, String hostName) {
        return Optional.ofNullable(plan.get(machine))
                .map(host -> neighbours(machine, host, plan))
                .filter(others -> !others.isEmpty())
                .map(others -> MigrationFinding.NOT_APART.of(hostName, Listing.of(others), tag));
    }
}
