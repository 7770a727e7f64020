package org.virtloom.model.domain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The order in which machines were last started. They are shut down in the reverse order. */
public record StartOrder(List<UUID> machines) {
    private static final int MOST = 2000;
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    /** Ignores everything that is not a UUID. */
    public static StartOrder parse(String text) {
        return new StartOrder(ID.matcher(text)
                .results()
                .map(found -> UUID.fromString(found.group()))
                .distinct()
                .toList());
    }

    public String text() {
        return machines.stream().map(UUID::toString).collect(Collectors.joining(" "));
    }

    /** Sorts machines by this order. Unknown machines start last and shut down first, and keep their relative order. */
    public <T> List<T> propose(List<T> chosen, Function<T, UUID> uuid, boolean starting) {
        Map<UUID, Integer> places = new HashMap<>();
        machines.forEach(machine -> places.put(machine, places.size()));
        Comparator<T> forStarting =
                Comparator.comparingInt(each -> places.getOrDefault(uuid.apply(each), Integer.MAX_VALUE));
        return chosen.stream()
                .sorted(starting ? forStarting : forStarting.reversed())
                .toList();
    }

    /** Merges in an order that was used. Its machines are reordered among their old positions, and the others stay. */
    public StartOrder with(List<UUID> used, boolean starting) {
        List<UUID> ordered = new ArrayList<>(new LinkedHashSet<>(used));
        if (!starting) {
            Collections.reverse(ordered);
        }
        Set<UUID> moved = Set.copyOf(ordered);
        Iterator<UUID> next = ordered.iterator();
        List<UUID> all = new ArrayList<>();
        machines.forEach(machine -> all.add(moved.contains(machine) ? next.next() : machine));
        next.forEachRemaining(all::add);
        return new StartOrder(List.copyOf(all.subList(Math.max(0, all.size() - MOST), all.size())));
    }
}
