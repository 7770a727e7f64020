package org.virtloom.model.migration;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Texts that describe the hosts in a plan to migrate many machines. */
public final class PlanWords {
    private PlanWords() {}

    /** A destination's load once these machines have arrived. */
    public static Text afterwards(String host, Optional<HostMemory> memory, List<MigrationChecks> arriving) {
        long added = arriving.stream()
                .map(checks -> checks.facts().sourceFacts())
                .filter(facts -> facts.domain().state().isActive())
                .mapToLong(SourceFacts::memoryBytes)
                .sum();
        return Text.sentences(
                Text.of("migration.plan.gets", host, arriving.size(), new Size(bytesToCopy(arriving))),
                memory.filter(known -> known.total() > 0)
                        .map(known -> memoryWords(known, added))
                        .orElse(Text.NONE));
    }

    public static long bytesToCopy(List<MigrationChecks> moves) {
        return moves.stream()
                .mapToLong(checks -> FileCopy.bytesOf(checks.copies()))
                .sum();
    }

    /** Says that a host is empty, or lists the machines that it still has. */
    public static Text remaining(String host, List<Domain> machines) {
        Map<Boolean, List<String>> byActivity = machines.stream()
                .sorted(Comparator.comparing(Domain::name, NaturalOrder::compare))
                .collect(Collectors.partitioningBy(
                        machine -> machine.state().isActive(), Collectors.mapping(Domain::name, Collectors.toList())));
        List<String> running = byActivity.getOrDefault(true, List.of());
        List<String> off = byActivity.getOrDefault(false, List.of());
        if (machines.isEmpty()) {
            return Text.of("migration.plan.empty", host);
        }
        return Text.sentences(
                Text.of("migration.plan.notEmpty", host),
                running.isEmpty()
                        ? Text.of("migration.plan.noneRuns")
                        : Text.of("migration.plan.running", Listing.of(running)),
                off.isEmpty() ? Text.NONE : Text.of("migration.plan.off", Listing.of(off)));
    }

    private static Text memoryWords(HostMemory memory, long added) {
        long used = memory.total() - memory.available();
        long before = 100 * used / memory.total();
        long after = 100 * (used + added) / memory.total();
        return before == after
                ? Text.of("migration.plan.memorySame", before)
                : Text.of("migration.plan.memory", before, after);
    }
}
