package org.virtloom.ui.machine.migration;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.migration.KeptApart;
import org.virtloom.model.migration.Spreading;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** Chooses the destination of each machine in a plan, taking the plan's other machines into account. */
record BatchPlacement(FleetViewModel fleet, List<BatchRow> rows) {
    /** The tags that two or more machines of the fleet share with one of the plan. */
    List<String> tags() {
        return rows.stream()
                .flatMap(row -> row.machine.tags().stream())
                .distinct()
                .filter(tag -> fleet.hosts().stream()
                                .flatMap(host -> tagged(host, tag))
                                .count()
                        > 1)
                .sorted(NaturalOrder::compare)
                .toList();
    }

    /** {@code apart} is the tag whose machines are kept on different hosts, or empty. */
    void propose(HostLoads loads, String apart) {
        Map<BatchRow, Long> needs = new LinkedHashMap<>();
        rows.forEach(row -> needs.put(row, row.memoryBytes()));
        Map<HostViewModel, Long> free = new LinkedHashMap<>();
        loads.available().forEach(host -> free.put(host, loads.freeBytes(host)));
        Spreading.byFreeMemory(
                        needs, free, (row, host) -> HostLoads.isOther(host, row.machine.host()), keptApart(apart))
                .forEach((row, host) -> row.destination.set(Optional.of(host)));
    }

    void warnOfNeighbours(String tag) {
        KeptApart<BatchRow, HostViewModel> apart = keptApart(tag);
        Map<BatchRow, HostViewModel> plan = rows.stream()
                .collect(Collectors.toMap(
                        row -> row, row -> row.destination.get().orElse(row.machine.host())));
        plan.forEach((row, host) -> row.setCrowded(apart.finding(row, plan, host.name())));
    }

    /** Each machine is checked against the memory that is left after the machines before it. */
    void shareMemory() {
        Map<Optional<HostViewModel>, Long> promised = new HashMap<>();
        for (BatchRow row : rows.stream().filter(BatchRow::canMove).toList()) {
            row.promise(promised.merge(row.destination.get(), row.memoryBytes(), Long::sum) - row.memoryBytes());
        }
    }

    private KeptApart<BatchRow, HostViewModel> keptApart(String tag) {
        if (tag.isEmpty()) {
            return KeptApart.none();
        }
        Set<MachineViewModel> planned = rows.stream().map(row -> row.machine).collect(Collectors.toSet());
        return new KeptApart<>(
                tag,
                rows.stream()
                        .filter(row -> row.machine.tags().contains(tag))
                        .collect(Collectors.toMap(row -> row, row -> row.machine.name())),
                fleet.hosts().stream()
                        .collect(Collectors.toMap(
                                host -> host,
                                host -> tagged(host, tag)
                                        .filter(machine -> !planned.contains(machine))
                                        .map(MachineViewModel::name)
                                        .toList())));
    }

    private static Stream<MachineViewModel> tagged(HostViewModel host, String tag) {
        return host.machines().stream().filter(machine -> machine.tags().contains(tag));
    }
}
