package org.virtloom.connection.operation.migrate;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.migration.KeptApart;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.Spreading;

/**
 * Plans how to empty a host for maintenance, or how to move its machines back: where each machine goes, and the results
 * of its checks. Its methods block until each machine has a destination. The checks then run one by one.
 */
public record Evacuation(Host host, List<Host> others, MigrationChoices choices) {
    /** One machine's migration. Its checks include the memory of the machines that move before it. */
    public record Move(Migration migration, CompletableFuture<Checked<MigrationChecks>> checks) {}

    private record Planned(Migration migration, long memoryBytes, Optional<Finding> crowded) {}

    /** Machines with the tag {@code apart} go to different hosts where possible. The tag may be empty. */
    public List<Move> leave(String apart) {
        Map<Domain, DomainOutline> machines =
                host.read(MachineQueries.withOutlines()).join();
        Map<Domain, Long> needs = new LinkedHashMap<>();
        machines.forEach((machine, outline) -> needs.put(machine, memoryOf(machine, outline)));
        Map<Host, Long> free = new LinkedHashMap<>();
        Map<Host, List<String>> resident = new HashMap<>();
        for (Host other : others) {
            free.put(
                    other,
                    other.read(HostQueries.memory())
                            .join()
                            .map(HostMemory::available)
                            .orElse(0L));
            if (!apart.isEmpty()) {
                resident.put(
                        other,
                        List.copyOf(
                                tagged(other.read(MachineQueries.withOutlines()).join(), apart)
                                        .values()));
            }
        }
        KeptApart<Domain, Host> kept = new KeptApart<>(apart, tagged(machines, apart), resident);
        Map<Domain, Host> places = Spreading.byFreeMemory(needs, free, (machine, destination) -> true, kept);
        return checked(needs.entrySet().stream()
                .map(need -> {
                    Host destination = requireNonNull(places.get(need.getKey()));
                    return new Planned(
                            new Migration(host, need.getKey(), destination, choices, others),
                            need.getValue(),
                            kept.finding(need.getKey(), places, destination.name()));
                })
                .toList());
    }

    /** Brings back the machines of the other hosts that left this one for maintenance. */
    public List<Move> comeBack() {
        MoveMarks.HostName name = host.read(MigrationQueries.nameOf(host)).join();
        List<Planned> moves = new ArrayList<>();
        for (Host other : others) {
            other.read(MachineQueries.withOutlines()).join().forEach((machine, outline) -> {
                if (outline.moves().home().filter(name::isSame).isPresent()) {
                    moves.add(new Planned(
                            new Migration(other, machine, host, choices),
                            memoryOf(machine, outline),
                            Optional.empty()));
                }
            });
        }
        return checked(moves);
    }

    private static List<Move> checked(List<Planned> plan) {
        Map<Host, Long> promised = new ConcurrentHashMap<>();
        List<Move> moves = new ArrayList<>();
        CompletableFuture<?> previous = completedFuture(Done.DONE);
        for (Planned planned : plan) {
            Host destination = planned.migration.destination();
            CompletableFuture<Checked<MigrationChecks>> checks = previous.handle(
                            (checked, failure) -> planned.migration)
                    .thenCompose(Migration::check)
                    .thenApply(checked -> {
                        Checked<MigrationChecks> counted = checked.plan()
                                .map(made -> made.besides(promised.getOrDefault(destination, 0L)))
                                .map(made -> Checked.of(
                                        made,
                                        Stream.concat(made.all().stream(), planned.crowded.stream())
                                                .toList()))
                                .orElse(checked);
                        if (counted.obstacle(Accepted.ALL).isEmpty()) {
                            promised.merge(destination, planned.memoryBytes, Long::sum);
                        }
                        return counted;
                    });
            moves.add(new Move(planned.migration, checks));
            previous = checks;
        }
        return moves;
    }

    // A guest with a balloon can grow to its maximum, which is also what the migration's own check counts.
    private static long memoryOf(Domain machine, DomainOutline outline) {
        return machine.state().isActive() ? outline.maximumMemoryBytes() : 0;
    }

    private static Map<Domain, String> tagged(Map<Domain, DomainOutline> machines, String tag) {
        return machines.entrySet().stream()
                .filter(machine -> machine.getValue().tags().contains(tag))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, machine -> machine.getKey().name()));
    }
}
