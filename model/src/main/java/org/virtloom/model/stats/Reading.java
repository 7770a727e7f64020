package org.virtloom.model.stats;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.virtloom.model.params.TypedParams;

/**
 * A domain's raw counters at one moment.
 *
 * @param nanos a monotonic time, so that setting the clock does not distort rates
 * @param domainId changes when the domain restarts, and its counters with it
 * @param guestReportTime when the guest last reported on its memory, by the host's clock
 */
public record Reading(long nanos, int domainId, long guestReportTime, Map<Series, Long> values) {
    private static final int KIBIBYTE = 1024;

    /** Takes what we chart from parameters named as in libvirt's bulk statistics. */
    public static Reading of(long nanos, int domainId, TypedParams stats) {
        Map<Series, Long> values = new HashMap<>();
        stats.whole("cpu.time").ifPresent(time -> values.put(Series.total(Metric.CPU), time));
        stats.whole("balloon.current")
                .ifPresent(size -> values.put(Series.total(Metric.MEMORY_ASSIGNED), size * KIBIBYTE));
        stats.whole("balloon.rss").ifPresent(size -> values.put(Series.total(Metric.MEMORY_RESIDENT), size * KIBIBYTE));
        usedMemory(stats).ifPresent(size -> values.put(Series.total(Metric.MEMORY_USED), size * KIBIBYTE));
        addDevices(
                values,
                stats,
                "block",
                Map.of(
                        "rd.bytes",
                        Metric.DISK_READ_BYTES,
                        "wr.bytes",
                        Metric.DISK_WRITE_BYTES,
                        "rd.reqs",
                        Metric.DISK_READS,
                        "wr.reqs",
                        Metric.DISK_WRITES,
                        "rd.times",
                        Metric.DISK_READ_NANOS,
                        "wr.times",
                        Metric.DISK_WRITE_NANOS));
        addDevices(
                values,
                stats,
                "net",
                Map.of(
                        "rx.bytes",
                        Metric.NETWORK_RECEIVED_BYTES,
                        "tx.bytes",
                        Metric.NETWORK_SENT_BYTES,
                        "rx.errs",
                        Metric.NETWORK_RECEIVE_ERRORS,
                        "tx.errs",
                        Metric.NETWORK_SEND_ERRORS,
                        "rx.drop",
                        Metric.NETWORK_RECEIVE_DROPS,
                        "tx.drop",
                        Metric.NETWORK_SEND_DROPS));
        return new Reading(nanos, domainId, stats.whole("balloon.last-update").orElse(0), Map.copyOf(values));
    }

    // "usable" counts the page cache as free. Otherwise every busy guest would look full.
    private static OptionalLong usedMemory(TypedParams stats) {
        OptionalLong total = stats.whole("balloon.available");
        OptionalLong free = stats.has("balloon.usable") ? stats.whole("balloon.usable") : stats.whole("balloon.unused");
        return total.isPresent() && free.isPresent()
                ? OptionalLong.of(Math.max(0, total.getAsLong() - free.getAsLong()))
                : OptionalLong.empty();
    }

    private static void addDevices(
            Map<Series, Long> values, TypedParams stats, String group, Map<String, Metric> metrics) {
        long count =
                Math.min(stats.whole(group + ".count").orElse(0), stats.values().size());
        for (int index = 0; index < count; index++) {
            String prefix = group + "." + index + ".";
            stats.text(prefix + "name")
                    .ifPresent(device -> metrics.forEach((suffix, metric) -> stats.whole(prefix + suffix)
                            .ifPresent(value -> values.put(new Series(metric, device), value))));
        }
    }
}
