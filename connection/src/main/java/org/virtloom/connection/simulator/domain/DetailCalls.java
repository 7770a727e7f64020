package org.virtloom.connection.simulator.domain;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import org.virtloom.connection.calls.CpuStat;
import org.virtloom.connection.calls.DetailGroups;
import org.virtloom.connection.calls.DomainGetCpuStats;
import org.virtloom.connection.calls.DomainStartDirtyRateCalc;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Load;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.params.TypedValue;

/** Simulates the figures per CPU, the resource monitors and the dirty rate. */
final class DetailCalls {
    private static final int MOST_CPUS_PER_CALL = 128;
    private static final int LONGEST_MEASUREMENT_SECONDS = 60;
    private static final int UNSIGNED_LONG = 4;
    private static final int SOCKETS = 2;
    private static final long CACHE_BYTES_PER_VCPU = 1 << 20;
    private static final double PEAK_MEMORY_BYTES_PER_VCPU = 400e6;

    private final Map<String, TypedValue> values;
    private final Load load;
    private final int vcpus;

    DetailCalls(Map<String, TypedValue> values, Load load, int vcpus) {
        this.values = values;
        this.load = load;
        this.vcpus = vcpus;
    }

    static void register(Handlers handlers) {
        handlers.on(DomainGetCpuStats.class, DetailCalls::cpuStats);
        handlers.onCommand(DomainStartDirtyRateCalc.class, (host, call) -> {
            Rules.require(
                    call.seconds() >= 1 && call.seconds() <= LONGEST_MEASUREMENT_SECONDS,
                    ErrorCode.INVALID_ARG,
                    "a measurement takes from 1 to 60 seconds");
            host.activeDomain(call.domain()).run().load().dirtyRate.start(call.seconds());
        });
    }

    void add(int groups) {
        if ((groups & DetailGroups.VCPU) != 0) {
            addVcpus();
            // A real host sends these with the CPU group. Making them up for every poll would slow a large fleet.
            if ((groups & Flags.Stats.CPU) != 0) {
                put("cpu.haltpoll.success.time", load.counter("polled", 12e6 * vcpus));
                put("cpu.haltpoll.fail.time", load.counter("polled in vain", 4e6 * vcpus));
                addMonitors(
                        "cpu.cache.monitor.",
                        "bank.",
                        (bank, watched) -> put(bank + "bytes", load.level(bank, CACHE_BYTES_PER_VCPU * watched)));
            }
        }
        if ((groups & DetailGroups.MEMORY) != 0) {
            addMonitors("memory.bandwidth.monitor.", "node.", (node, watched) -> {
                long local = load.part("cpu", node.hashCode(), PEAK_MEMORY_BYTES_PER_VCPU * watched);
                put(node + "bytes.local", local);
                put(node + "bytes.total", local + load.counter(node, PEAK_MEMORY_BYTES_PER_VCPU * watched / 4));
            });
        }
        if ((groups & DetailGroups.DIRTY_RATE) != 0) {
            load.dirtyRate.report(values);
        }
    }

    private void addVcpus() {
        values.put("vcpu.current", new TypedValue.Uint32(vcpus));
        for (int vcpu = 0; vcpu < vcpus; vcpu++) {
            put("vcpu." + vcpu + ".time", vcpuNanos(load, vcpu));
            put("vcpu." + vcpu + ".delay", load.counter("delay of " + vcpu, 8e7));
        }
    }

    /** One monitor watches all vCPUs, and another the first half of them. */
    private void addMonitors(String group, String part, ObjIntConsumer<String> figures) {
        List<Integer> sizes = vcpus < 4 ? List.of(vcpus) : List.of(vcpus, vcpus / 2);
        values.put(group + "count", new TypedValue.Uint32(sizes.size()));
        for (int index = 0; index < sizes.size(); index++) {
            String monitor = group + index + ".";
            int watched = sizes.get(index);
            String list = watched == 1 ? "0" : "0-" + (watched - 1);
            values.put(monitor + "name", new TypedValue.Text("vcpus_" + list));
            values.put(monitor + "vcpus", new TypedValue.Text(list));
            values.put(monitor + part + "count", new TypedValue.Uint32(SOCKETS));
            for (int socket = 0; socket < SOCKETS; socket++) {
                values.put(monitor + part + socket + ".id", new TypedValue.Uint32(socket));
                figures.accept(monitor + part + socket + ".", watched);
            }
        }
    }

    private static DomainGetCpuStats.Reply cpuStats(SimulatedHost host, DomainGetCpuStats call) {
        Rules.require(call.cpus() <= MOST_CPUS_PER_CALL, ErrorCode.INTERNAL_ERROR, "too many CPUs for one call");
        SimulatedDomain domain = host.activeDomain(call.domain());
        if (call.statsPerCpu() == 0) {
            return new DomainGetCpuStats.Reply(List.of(), call.cpus() == 0 ? host.cpus : 1);
        }
        Rules.require(
                call.firstCpu() >= 0 && call.firstCpu() < host.cpus, ErrorCode.INVALID_ARG, "the host has no such CPU");
        return new DomainGetCpuStats.Reply(
                Arrays.stream(
                                hostCpuNanos(domain, host.cpus),
                                call.firstCpu(),
                                Math.min(host.cpus, call.firstCpu() + call.cpus()))
                        .mapToObj(nanos -> new CpuStat("cpu_time", UNSIGNED_LONG, nanos))
                        .toList(),
                1);
    }

    /** A vCPU runs mostly on one host CPU, at times on that one's sibling, and now and then elsewhere. */
    private static long[] hostCpuNanos(SimulatedDomain domain, int cpus) {
        long[] nanos = new long[cpus];
        SplittableRandom random = new SplittableRandom(domain.ref().uuid().hashCode());
        int first = random.nextInt(cpus);
        int vcpus = DomainOutline.of(domain.run().xml()).vcpus();
        for (int vcpu = 0; vcpu < vcpus; vcpu++) {
            long tenth = vcpuNanos(domain.run().load(), vcpu) / 10;
            nanos[(first + vcpu) % cpus] += 7 * tenth;
            nanos[(first + vcpu + cpus / 2) % cpus] += 2 * tenth;
            nanos[random.nextInt(cpus)] += tenth;
        }
        return nanos;
    }

    // The rest of a domain's time is the emulator's.
    private static long vcpuNanos(Load load, int vcpu) {
        return load.part("cpu", vcpu, 0.96e9);
    }

    private void put(String name, long value) {
        values.put(name, new TypedValue.Uint64(value));
    }
}
