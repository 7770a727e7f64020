package org.virtloom.model.migration;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;

/** Shares machines out among hosts. */
public final class Spreading {
    private Spreading() {}

    /**
     * Gives each machine, largest first, to the host that then has the most memory free. One that fits nowhere gets that
     * host too, and its checks say so. Sizes are in bytes.
     */
    public static <M, H> Map<M, H> byFreeMemory(Map<M, Long> machines, Map<H, Long> hosts, BiPredicate<M, H> allowed) {
        Map<H, Long> free = new LinkedHashMap<>(hosts);
        Map<M, H> plan = new HashMap<>();
        machines.entrySet().stream()
                .sorted(Map.Entry.<M, Long>comparingByValue().reversed())
                .forEachOrdered(machine -> free.entrySet().stream()
                        .filter(host -> allowed.test(machine.getKey(), host.getKey()))
                        .max(Map.Entry.comparingByValue())
                        .ifPresent(host -> {
                            plan.put(machine.getKey(), host.getKey());
                            host.setValue(host.getValue() - machine.getValue());
                        }));
        return plan;
    }
}
