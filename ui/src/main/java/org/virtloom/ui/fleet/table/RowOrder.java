package org.virtloom.ui.fleet.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** Sorts and groups machines, quickly enough for ten thousand on the UI thread. */
final class RowOrder {
    private record Keyed(MachineViewModel machine, double figure, String text) {}

    private static final Comparator<Keyed> BY_KEY = (one, other) ->
            one.figure == other.figure ? one.text.compareTo(other.text) : Double.compare(one.figure, other.figure);

    private List<MachineViewModel> byName = List.of();
    private List<List<MachineViewModel>> sources = List.of();
    private List<Long> namings = List.of();
    private boolean tagged;

    /** Sorts only if a machine came, went or was relabelled, and then from the last order where it can. */
    List<MachineViewModel> byName(List<HostViewModel> hosts) {
        List<List<MachineViewModel>> members =
                hosts.stream().map(HostViewModel::machines).toList();
        List<Long> named = hosts.stream().map(HostViewModel::naming).toList();
        boolean sameMembers = members.equals(sources);
        if (!sameMembers || !named.equals(namings)) {
            byName = (sameMembers ? byName.stream() : members.stream().flatMap(List::stream))
                    .sorted(Comparator.comparing(MachineViewModel::sortKey))
                    .toList();
            tagged = members.stream()
                    .flatMap(List::stream)
                    .anyMatch(machine -> !machine.tags().isEmpty());
            namings = named;
        }
        sources = members;
        return byName;
    }

    /** Whether any machine of the last {@link #byName} has a tag. */
    boolean hasTags() {
        return tagged;
    }

    /** Machines that tie stay in the order of their names. */
    static List<MachineViewModel> sorted(List<MachineViewModel> byName, MachineColumn column, boolean descending) {
        if (column == MachineColumn.NAME && !descending) {
            return byName;
        }
        Map<String, String> keys = new HashMap<>();
        List<Keyed> keyed = new ArrayList<>(byName.size());
        for (MachineViewModel machine : byName) {
            double figure = column.figure(machine);
            // Missing data sorts below zero. NaN itself would sort above every number.
            keyed.add(new Keyed(
                    machine,
                    Double.isNaN(figure) ? -1 : figure,
                    column == MachineColumn.NAME
                            ? machine.sortKey()
                            : column.sortsByText()
                                    ? keys.computeIfAbsent(column.text(machine), NaturalOrder::key)
                                    : ""));
        }
        keyed.sort(descending ? BY_KEY.reversed() : BY_KEY);
        return keyed.stream().map(Keyed::machine).toList();
    }

    /** Each {@link Group} is followed by its machines, unless it is folded. */
    static List<Object> grouped(List<MachineViewModel> machines, Grouping grouping, Set<String> folded) {
        if (grouping == Grouping.NONE) {
            return List.copyOf(machines);
        }
        Map<String, List<MachineViewModel>> groups = new HashMap<>();
        machines.forEach(machine -> grouping.of(machine)
                .forEach(name -> groups.computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(machine)));
        List<Object> rows = new ArrayList<>();
        groups.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(
                        Comparator.comparing(String::isEmpty).thenComparing(NaturalOrder::compare)))
                .forEach(group -> {
                    rows.add(new Group(group.getKey(), group.getValue().size(), folded.contains(group.getKey())));
                    rows.addAll(folded.contains(group.getKey()) ? List.of() : group.getValue());
                });
        return rows;
    }

    /** Machines that are already shown keep their positions, and new ones are added at the end. */
    static List<MachineViewModel> inPlace(List<MachineViewModel> wanted, List<MachineViewModel> shown) {
        Set<MachineViewModel> unplaced = new LinkedHashSet<>(wanted);
        List<MachineViewModel> kept =
                new ArrayList<>(shown.stream().filter(unplaced::remove).toList());
        kept.addAll(unplaced);
        return kept;
    }
}
