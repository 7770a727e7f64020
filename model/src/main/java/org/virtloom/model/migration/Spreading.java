package org.virtloom.model.migration;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;

/** Distributes machines among hosts. */
public final class Spreading {
    private Spreading() {}

    /**
     * Assigns each machine, largest first, to the host that then has the most free memory. A machine that fits nowhere
     * is assigned in the same way, and its checks report that. Keeping machines apart takes priority over memory. Sizes
     * are in bytes.
     */
    public static <M, H> Map<M, H> byFreeMemory(
            Map<M, Long> machines, Map<H, Long> hosts, BiPredicate<M, H> allowed, KeptApart<M, H> apart) {
        Map<H, Long> free = new LinkedHashMap<>(hosts);
        Map<M, H> plan = new HashMap<>();
        machines.entrySet().stream()
                .sorted(Map.Entry.<M, Long>comparingByValue().reversed())
                .forEachOrdered(machine -> free.entrySet().stream()
                        .filter(host -> allowed.test(machine.getKey(), host.getKey()))
                        .max(Comparator.comparing((Map.Entry<H, Long> host) -> -apart.neighbours(
                                                machine.getKey(), host.getKey(), plan)
                                        .size())
                                .thenComparing(Map.Entry::getValue))
                        .ifPresent(host -> {
                            plan.put(machine.getKey(), host.getKey());
                            host.setValue(host.getValue() - machine.getValue());
                        }));
        return plan;
    }
}
