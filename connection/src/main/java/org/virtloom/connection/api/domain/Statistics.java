package org.virtloom.connection.api.domain;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainBlockStats;
import org.virtloom.connection.calls.DomainBlockStatsFlags;
import org.virtloom.connection.calls.DomainGetControlInfo;
import org.virtloom.connection.calls.DomainGetInfo;
import org.virtloom.connection.calls.DomainInterfaceStats;
import org.virtloom.connection.calls.DomainMemoryStats;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainSetMemoryStatsPeriod;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.calls.MemoryStat;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** Reads domains' counters: in bulk, and one by one for the groups that a driver's bulk call lacks. */
public record Statistics(Driver driver) {
    /** The result of a bulk call for one active domain. */
    public record Entry(DomainRef domain, DomainStatus status, TypedParams stats) {
        /** Whether the call skipped the domain's QEMU process, because that was busy with another call. */
        public boolean wasSkipped() {
            return stats.has("balloon.current") && !stats.has("balloon.rss");
        }
    }

    private static final int GROUPS =
            Flags.Stats.STATE | Flags.Stats.CPU | Flags.Stats.BALLOON | Flags.Stats.INTERFACE | Flags.Stats.BLOCK;
    private static final Map<Integer, String> MEMORY_TAGS =
            Map.of(4, "unused", 5, "available", 6, "current", 7, "rss", 8, "usable", 9, "last-update");
    private static final Map<String, String> DISK_NAMES = Map.of(
            "rd_operations",
            "rd.reqs",
            "rd_bytes",
            "rd.bytes",
            "rd_total_times",
            "rd.times",
            "wr_operations",
            "wr.reqs",
            "wr_bytes",
            "wr.bytes",
            "wr_total_times",
            "wr.times");

    /** All active domains in one call. With {@code skipBusy}, a domain with a stuck job does not hold up the rest. */
    public CompletableFuture<List<Entry>> ofActiveDomains(boolean skipBusy) {
        return ofActiveDomains(GROUPS, skipBusy ? Flags.Stats.NO_WAIT : 0);
    }

    /** The statistics that the host has without querying any guest's process: those of the CPU and the network. */
    public CompletableFuture<List<Entry>> withoutAskingGuests() {
        return ofActiveDomains(Flags.Stats.STATE | Flags.Stats.CPU | Flags.Stats.INTERFACE, 0);
    }

    /** For how long libvirt has been waiting for an answer from a domain's process; zero if it is not waiting. */
    public CompletableFuture<Duration> silence(DomainRef domain) {
        return Futures.orElse(
                driver.call(new DomainGetControlInfo(domain), Priority.BACKGROUND)
                        .thenApply(info ->
                                Duration.ofMillis(info.state() == JobFlags.CONTROL_OCCUPIED ? info.millis() : 0)),
                refusal -> true,
                Duration.ZERO);
    }

    private CompletableFuture<List<Entry>> ofActiveDomains(int groups, int flags) {
        return driver.call(new GetAllDomainStats(List.of(), groups, Flags.Listing.ACTIVE | flags))
                .thenApply(records -> records.stream()
                        .map(stats -> new Entry(stats.domain(), Domains.statusIn(stats.params()), stats.params()))
                        .toList());
    }

    /** Adds the groups that {@code bulk} lacks, under the names that the bulk call would use. */
    public CompletableFuture<TypedParams> complete(DomainRef domain, DomainOutline outline, TypedParams bulk) {
        List<CompletableFuture<Map<String, Long>>> parts = new ArrayList<>();
        Map<String, TypedValue> values = new HashMap<>(bulk.values());
        if (!bulk.has("cpu.time")) {
            parts.add(read(
                    new DomainGetInfo(domain),
                    info -> Map.of("cpu.time", info.cpuNanos(), "balloon.current", info.memoryKib())));
        }
        if (!bulk.has("balloon.current")) {
            parts.add(read(new DomainMemoryStats(domain), Statistics::memory));
        }
        if (!bulk.has("block.count")) {
            List<String> disks = outline.disks().stream()
                    .filter(disk -> !disk.source().isEmpty())
                    .map(DomainOutline.Disk::target)
                    .toList();
            name(values, "block", disks)
                    .forEach((prefix, disk) ->
                            parts.add(disk(domain, disk).thenApply(figures -> prefixed(prefix, figures))));
        }
        if (!bulk.has("net.count")) {
            List<String> nics = outline.interfaces().stream()
                    .map(DomainOutline.Nic::target)
                    .filter(target -> !target.isEmpty())
                    .toList();
            name(values, "net", nics)
                    .forEach((prefix, nic) -> parts.add(read(
                            new DomainInterfaceStats(domain, nic),
                            stats -> prefixed(
                                    prefix,
                                    Map.of(
                                            "rx.bytes",
                                            stats.receivedBytes(),
                                            "rx.errs",
                                            stats.receiveErrors(),
                                            "rx.drop",
                                            stats.receiveDrops(),
                                            "tx.bytes",
                                            stats.sentBytes(),
                                            "tx.errs",
                                            stats.sendErrors(),
                                            "tx.drop",
                                            stats.sendDrops())))));
        }
        return Futures.all(parts).thenApply(answers -> {
            // These calls give -1 for a figure that the hypervisor does not keep.
            answers.stream()
                    .flatMap(answer -> answer.entrySet().stream())
                    .filter(figure -> figure.getValue() != -1)
                    .forEach(figure -> values.put(figure.getKey(), new TypedValue.Uint64(figure.getValue())));
            return new TypedParams(values);
        });
    }

    public static boolean isComplete(TypedParams bulk) {
        return bulk.has("cpu.time") && bulk.has("balloon.current") && bulk.has("block.count") && bulk.has("net.count");
    }

    /** Makes the guest report its memory use regularly, until the guest stops. */
    public CompletableFuture<Done> startMemoryReports(Domain domain, int seconds) {
        return driver.call(new DomainSetMemoryStatsPeriod(Refs.to(domain), seconds, Flags.Affect.LIVE));
    }

    private static Map<String, String> name(Map<String, TypedValue> values, String group, List<String> devices) {
        Map<String, String> byPrefix = new LinkedHashMap<>();
        devices.forEach(device -> byPrefix.put(group + "." + byPrefix.size() + ".", device));
        byPrefix.forEach((prefix, device) -> values.put(prefix + "name", new TypedValue.Text(device)));
        values.put(group + ".count", new TypedValue.Uint32(devices.size()));
        return byPrefix;
    }

    // Only the newer call has the times, and not every driver has that call.
    private CompletableFuture<Map<String, Long>> disk(DomainRef domain, String disk) {
        return Futures.recover(
                driver.call(new DomainBlockStatsFlags(domain, disk)).thenApply(stats -> {
                    Map<String, Long> figures = new HashMap<>();
                    DISK_NAMES.forEach(
                            (name, bulkName) -> stats.whole(name).ifPresent(value -> figures.put(bulkName, value)));
                    return figures;
                }),
                refusal -> true,
                () -> read(
                        new DomainBlockStats(domain, disk),
                        stats -> Map.of(
                                "rd.reqs",
                                stats.reads(),
                                "rd.bytes",
                                stats.readBytes(),
                                "wr.reqs",
                                stats.writes(),
                                "wr.bytes",
                                stats.writtenBytes())));
    }

    private static Map<String, Long> prefixed(String prefix, Map<String, Long> figures) {
        return figures.entrySet().stream()
                .collect(Collectors.toMap(figure -> prefix + figure.getKey(), Map.Entry::getValue));
    }

    private static Map<String, Long> memory(List<MemoryStat> stats) {
        return stats.stream()
                .filter(stat -> MEMORY_TAGS.containsKey(stat.tag()))
                .collect(Collectors.toMap(
                        stat -> "balloon." + MEMORY_TAGS.get(stat.tag()), MemoryStat::value, (first, second) -> first));
    }

    private <R> CompletableFuture<Map<String, Long>> read(Call<R> call, Function<R, Map<String, Long>> figures) {
        return Futures.orElse(driver.call(call).thenApply(figures), refusal -> true, Map.of());
    }
}
