package org.virtloom.connection.api.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virtloom.connection.calls.CpuStat;
import org.virtloom.connection.calls.DomainGetCpuStats;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.NodeGetCpuMap;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;

/** Reads how long a domain has run on each of its host's CPUs. */
public record HostCpuTimes(Driver driver, DomainRef domain) {
    /** The daemon's limit for one call. */
    private static final int CPUS_PER_CALL = 128;
    /** As many as libvirt's CPU maps can hold. */
    private static final int MOST_CPUS = 16_384;

    /** Nanoseconds by the number of the CPU, without those that are offline. */
    public CompletableFuture<Map<Integer, Long>> read() {
        CompletableFuture<IntPredicate> online = Futures.orElse(
                driver.call(new NodeGetCpuMap()).<IntPredicate>thenApply(map -> BitSet.valueOf(map.online())::get),
                refusal -> true,
                cpu -> true);
        // Asking for no CPUs gives their number.
        return driver.call(new DomainGetCpuStats(domain, 0, 0, 0))
                .thenCompose(reply -> online.thenCompose(
                        isOnline -> read(0, Math.min(reply.count(), MOST_CPUS), CPUS_PER_CALL, isOnline)));
    }

    private CompletableFuture<Map<Integer, Long>> read(int first, int end, int step, IntPredicate online) {
        return Futures.all(IntStream.iterate(first, start -> start < end, start -> start + step)
                        .mapToObj(start -> readOnce(start, Math.min(end, start + step), online))
                        .toList())
                .thenApply(parts -> {
                    Map<Integer, Long> all = new TreeMap<>();
                    parts.forEach(all::putAll);
                    return all;
                });
    }

    private CompletableFuture<Map<Integer, Long>> readOnce(int first, int end, IntPredicate online) {
        int[] wanted = IntStream.range(first, end).filter(online).toArray();
        if (wanted.length == 0) {
            return completedFuture(Map.of());
        }
        // Ask only for a CPU's first statistic. The second would make the host read a file for every vCPU.
        return driver.call(new DomainGetCpuStats(domain, 1, first, end - first)).thenCompose(reply -> {
            List<Long> times = reply.stats().stream()
                    .filter(stat -> stat.name().equals("cpu_time"))
                    .map(CpuStat::value)
                    .toList();
            boolean everyCpu = times.size() >= end - first;
            if (!everyCpu && !times.isEmpty() && times.size() != wanted.length) {
                // Empty slots are not sent, so smaller calls are needed to tell which CPU each value belongs to.
                return read(first, end, (end - first + 1) / 2, online);
            }
            Map<Integer, Long> byCpu = new HashMap<>();
            for (int index = 0; index < Math.min(wanted.length, times.size()); index++) {
                byCpu.put(wanted[index], times.get(everyCpu ? wanted[index] - first : index));
            }
            return completedFuture(byCpu);
        });
    }
}
