package org.virtloom.connection.simulator.domain;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Load;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** Simulates bulk statistics from each guest's {@link Load}. */
public final class StatisticsCalls {
    private static final double PEAK_DISK_BYTES = 60e6;
    private static final double PEAK_NETWORK_BYTES = 20e6;
    private static final int BYTES_PER_READ = 48 << 10;
    private static final int BYTES_PER_WRITE = 20 << 10;
    private static final long NANOS_PER_READ = 350_000;
    private static final long NANOS_PER_WRITE = 900_000;
    private static final double PEAK_DROPS = 0.2;

    private final Map<String, TypedValue> values = new LinkedHashMap<>();

    private StatisticsCalls() {}

    public static void register(Handlers handlers) {
        DetailCalls.register(handlers);
        handlers.on(GetAllDomainStats.class, (host, call) -> {
            Stream<SimulatedDomain> domains = call.domains().isEmpty()
                    ? DomainCalls.matching(host, call.flags())
                    : call.domains().stream().map(host::domain);
            return domains.map(domain -> new DomainStats(domain.ref(), new StatisticsCalls().of(domain, call.groups())))
                    .toList();
        });
    }

    private TypedParams of(SimulatedDomain domain, int groups) {
        DomainStatus status = domain.status();
        if ((groups & Flags.Stats.STATE) != 0) {
            values.put("state.state", new TypedValue.Int32(status.state().code()));
            values.put("state.reason", new TypedValue.Int32(status.reason().codeIn(status.state())));
        }
        if (domain.isActive() && groups != Flags.Stats.STATE) {
            DomainOutline outline = DomainOutline.of(domain.run().xml());
            Load load = domain.run().load();
            if ((groups & Flags.Stats.CPU) != 0) {
                put("cpu.time", load.counter("cpu", 1e9 * outline.vcpus()));
            }
            if ((groups & Flags.Stats.BALLOON) != 0) {
                addMemory(outline.memoryBytes() / 1024, load, domain.clock.now());
            }
            if ((groups & Flags.Stats.BLOCK) != 0) {
                addDisks(outline.disks(), load);
            }
            if ((groups & Flags.Stats.INTERFACE) != 0) {
                addInterfaces(outline.interfaces(), load);
            }
            new DetailCalls(values, load, outline.vcpus()).add(groups);
        }
        return new TypedParams(values);
    }

    private void addMemory(long assignedKib, Load load, Instant now) {
        long used = load.level("memory", assignedKib);
        put("balloon.current", assignedKib);
        put("balloon.available", assignedKib);
        put("balloon.usable", assignedKib - used);
        put("balloon.rss", used + (assignedKib - used) / 3);
        put("balloon.last-update", now.getEpochSecond());
    }

    private void addDisks(List<DomainOutline.Disk> disks, Load load) {
        values.put("block.count", new TypedValue.Uint32(disks.size()));
        for (int index = 0; index < disks.size(); index++) {
            String prefix = "block." + index + ".";
            String name = disks.get(index).target();
            double peak = disks.get(index).device().equals("disk") ? PEAK_DISK_BYTES : 0;
            long read = load.counter(name + " read", peak);
            long written = load.counter(name + " written", peak / 2);
            values.put(prefix + "name", new TypedValue.Text(name));
            put(prefix + "rd.bytes", read);
            put(prefix + "rd.reqs", read / BYTES_PER_READ);
            put(prefix + "wr.bytes", written);
            put(prefix + "wr.reqs", written / BYTES_PER_WRITE);
            put(
                    prefix + "rd.times",
                    read / BYTES_PER_READ * NANOS_PER_READ + load.counter(name + " read queue", peak / 20));
            put(
                    prefix + "wr.times",
                    written / BYTES_PER_WRITE * NANOS_PER_WRITE + load.counter(name + " write queue", peak / 10));
        }
    }

    private void addInterfaces(List<DomainOutline.Nic> nics, Load load) {
        values.put("net.count", new TypedValue.Uint32(nics.size()));
        for (int index = 0; index < nics.size(); index++) {
            String prefix = "net." + index + ".";
            String name = nics.get(index).target();
            values.put(prefix + "name", new TypedValue.Text(name));
            put(prefix + "rx.bytes", load.counter(nics.get(index).mac() + " received", PEAK_NETWORK_BYTES));
            put(prefix + "tx.bytes", load.counter(nics.get(index).mac() + " sent", PEAK_NETWORK_BYTES));
            put(prefix + "rx.errs", 0);
            put(prefix + "tx.errs", 0);
            put(prefix + "rx.drop", load.counter(nics.get(index).mac() + " dropped", PEAK_DROPS));
            put(prefix + "tx.drop", 0);
        }
    }

    private void put(String name, long value) {
        values.put(name, new TypedValue.Uint64(value));
    }
}
