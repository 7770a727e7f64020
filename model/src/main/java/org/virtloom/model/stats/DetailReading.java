package org.virtloom.model.stats;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.virtloom.model.params.TypedParams;

/** Takes from the bulk statistics what is charted for one domain at a time. */
public final class DetailReading {
    private static final Pattern VCPU = Pattern.compile("vcpu\\.(\\d{1,9})\\.(time|delay)");

    private final TypedParams stats;
    private final Map<Series, Long> values = new HashMap<>();

    private DetailReading(TypedParams stats) {
        this.stats = stats;
    }

    /** Each CPU becomes a device named by its number, and each monitor a device named by the vCPUs that it watches. */
    public static Reading of(long nanos, int domainId, TypedParams stats, Map<Integer, Long> hostCpuNanos) {
        DetailReading reading = new DetailReading(stats);
        reading.addVcpus();
        reading.add(Series.total(Metric.HALT_POLL_SUCCESS_NANOS), "cpu.haltpoll.success.time");
        reading.add(Series.total(Metric.HALT_POLL_FAILURE_NANOS), "cpu.haltpoll.fail.time");
        reading.addMonitors(Metric.CACHE_OCCUPANCY, "cpu.cache.monitor.", "bank.", "bytes");
        reading.addMonitors(Metric.MEMORY_BANDWIDTH_TOTAL, "memory.bandwidth.monitor.", "node.", "bytes.total");
        reading.addMonitors(Metric.MEMORY_BANDWIDTH_LOCAL, "memory.bandwidth.monitor.", "node.", "bytes.local");
        hostCpuNanos.forEach((cpu, time) -> reading.values.put(new Series(Metric.HOST_CPU_TIME, cpu.toString()), time));
        if (DirtyRate.of(stats) instanceof DirtyRate.Measured measured) {
            reading.values.put(Series.total(Metric.DIRTY_RATE), measured.bytesPerSecond());
        }
        return new Reading(nanos, domainId, 0, Map.copyOf(reading.values));
    }

    // Unplugged vCPUs leave holes in the numbers, so the count does not say which there are.
    private void addVcpus() {
        for (String name : stats.values().keySet()) {
            Matcher vcpu = VCPU.matcher(name);
            if (vcpu.matches()) {
                add(
                        new Series(vcpu.group(2).equals("time") ? Metric.VCPU_TIME : Metric.VCPU_DELAY, vcpu.group(1)),
                        name);
            }
        }
    }

    /** A monitor's figure is the sum over the host's cache banks or memory controllers. */
    private void addMonitors(Metric metric, String group, String part, String figure) {
        for (String monitor : numbered(group)) {
            stats.text(monitor + "vcpus")
                    .or(() -> stats.text(monitor + "name"))
                    .ifPresent(vcpus ->
                            numbered(monitor + part).forEach(each -> add(new Series(metric, vcpus), each + figure)));
        }
    }

    private List<String> numbered(String prefix) {
        long count =
                Math.min(stats.whole(prefix + "count").orElse(0), stats.values().size());
        return LongStream.range(0, count)
                .mapToObj(index -> prefix + index + ".")
                .toList();
    }

    private void add(Series series, String name) {
        stats.whole(name).ifPresent(value -> values.merge(series, value, Long::sum));
    }
}
