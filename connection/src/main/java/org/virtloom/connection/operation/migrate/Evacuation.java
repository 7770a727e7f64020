package org.virtloom.connection.operation.migrate;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.virtloom.connection.api.host.HostLoad;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.Spreading;

/** Plans how to empty a host: where each machine goes, and what its checks say. */
public record Evacuation(Host host, List<Host> destinations, MigrationChoices choices) {
    /** One machine's migration, with the checks that count the memory of the machines before it. */
    public record Move(Migration migration, CompletableFuture<Checked<MigrationChecks>> checks) {}

    /** Blocks until each machine has a destination. The checks then follow one by one. */
    public List<Move> plan() {
        Map<Domain, Long> needs = new LinkedHashMap<>();
        host.read(MachineQueries.withOutlines())
                .join()
                .forEach((machine, outline) ->
                        needs.put(machine, machine.state().isActive() ? outline.memoryBytes() : 0));
        Map<Host, Long> free = new LinkedHashMap<>();
        destinations.forEach(each -> free.put(
                each,
                each.read(driver -> new HostLoad(driver).memory())
                        .join()
                        .map(HostMemory::available)
                        .orElse(0L)));
        Map<Domain, Host> places = Spreading.byFreeMemory(needs, free, (machine, destination) -> true);
        Map<Host, Long> promised = new ConcurrentHashMap<>();
        List<Move> moves = new ArrayList<>();
        CompletableFuture<?> previous = completedFuture(Done.DONE);
        for (Map.Entry<Domain, Long> need : needs.entrySet()) {
            Host destination = requireNonNull(places.get(need.getKey()));
            Migration migration = new Migration(host, need.getKey(), destination, choices);
            CompletableFuture<Checked<MigrationChecks>> checks = previous.handle((checked, failure) -> migration)
                    .thenCompose(Migration::check)
                    .thenApply(checked -> {
                        Checked<MigrationChecks> counted = checked.plan()
                                .map(made -> made.besides(promised.getOrDefault(destination, 0L)))
                                .map(made -> Checked.of(made, made.all()))
                                .orElse(checked);
                        if (counted.obstacle(Accepted.ALL).isEmpty()) {
                            promised.merge(destination, need.getValue(), Long::sum);
                        }
                        return counted;
                    });
            moves.add(new Move(migration, checks));
            previous = checks;
        }
        return moves;
    }
}
