package org.virtloom.connection.api.host;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.calls.HostFigure;
import org.virtloom.connection.calls.NodeGetCpuStats;
import org.virtloom.connection.calls.NodeGetMemoryStats;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.host.HostMemory;

/** How busy a host is. What it does not report is empty. */
public record HostLoad(Driver driver) {
    private static final Duration CPU_WINDOW = Duration.ofMillis(500);

    public CompletableFuture<Optional<HostMemory>> memory() {
        return figures(driver.call(new NodeGetMemoryStats(0))
                        .thenCompose(asked -> driver.call(new NodeGetMemoryStats(asked.count())))
                        .thenApply(NodeGetMemoryStats.Reply::figures))
                .thenApply(kib -> Optional.ofNullable(kib.get("total"))
                        // Newer daemons pass on the kernel's own estimate, which knows what cache cannot be dropped.
                        .map(total -> new HostMemory(
                                total * 1024,
                                kib.getOrDefault("available", sum(kib, "free", "buffers", "cached")) * 1024)));
    }

    /** The share of all its CPUs that is in use, from 0 to 1, over the next half second. */
    public CompletableFuture<Optional<Double>> cpu(Scheduler scheduler) {
        CompletableFuture<Integer> count = driver.call(new NodeGetCpuStats(0)).thenApply(NodeGetCpuStats.Reply::count);
        Supplier<CompletableFuture<Map<String, Long>>> times =
                () -> figures(count.thenCompose(exact -> driver.call(new NodeGetCpuStats(exact)))
                        .thenApply(NodeGetCpuStats.Reply::figures));
        return times.get()
                .thenComposeAsync(
                        before -> times.get().thenApply(after -> {
                            // Newer daemons report guest time separately, but it is already included in "user".
                            long busy = sum(after, "kernel", "user", "intr") - sum(before, "kernel", "user", "intr");
                            long idle = sum(after, "idle", "iowait") - sum(before, "idle", "iowait");
                            return Optional.of(busy + idle)
                                    .filter(all -> all > 0)
                                    .map(all -> (double) busy / all);
                        }),
                        task -> scheduler.after(CPU_WINDOW, Runnable::run, task));
    }

    private static CompletableFuture<Map<String, Long>> figures(CompletableFuture<List<HostFigure>> reading) {
        return Futures.orElse(reading, refusal -> true, List.of())
                .thenApply(all -> all.stream()
                        .collect(Collectors.toMap(HostFigure::name, HostFigure::value, (first, second) -> first)));
    }

    private static long sum(Map<String, Long> figures, String... names) {
        return Stream.of(names)
                .mapToLong(name -> figures.getOrDefault(name, 0L))
                .sum();
    }
}
