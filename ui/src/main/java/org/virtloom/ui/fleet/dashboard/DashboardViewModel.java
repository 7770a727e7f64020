package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Units;

/** All hosts at a glance: what needs attention, how full they are, and which machines are busiest. */
public final class DashboardViewModel {
    /**
     * How busy a host is, and what its running machines have been given.
     *
     * @param busyCpus how many of its CPUs are in use, by guests and all else; NaN if it does not report
     * @param usedBytes the same for its memory
     */
    record Capacity(
            String name,
            int running,
            int machines,
            long vcpus,
            long cpus,
            double assignedBytes,
            double memoryBytes,
            double busyCpus,
            double usedBytes) {
        Capacity plus(Capacity other) {
            return new Capacity(
                    name,
                    running + other.running,
                    machines + other.machines,
                    vcpus + other.vcpus,
                    cpus + other.cpus,
                    assignedBytes + other.assignedBytes,
                    memoryBytes + other.memoryBytes,
                    busyCpus + other.busyCpus,
                    usedBytes + other.usedBytes);
        }
    }

    /** A pool that can fill up. */
    record PoolUse(HostViewModel host, String name, double share, long usedBytes, long capacityBytes, long freeBytes) {}

    /** The fullest pools, and a remark on those that are not shown. */
    record Storage(List<PoolUse> pools, String remark) {}

    /** One of the busiest machines. */
    record Busy(MachineViewModel machine, String figure) {}

    private static final int BUSIEST = 5;
    private static final int FULLEST = 8;
    private static final Duration LOAD_FRESH = Duration.ofSeconds(3);
    private static final Duration POOLS_FRESH = Duration.ofSeconds(30);

    final ObservableValue<List<Concern>> concerns;
    final ObservableValue<List<Concern>> dismissed;
    final ObjectProperty<Storage> storage = new SimpleObjectProperty<>(new Storage(List.of(), ""));
    final ObjectProperty<List<Capacity>> capacities = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byCpu = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byDisk = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byNetwork = new SimpleObjectProperty<>(List.of());

    private final FleetViewModel fleet;
    private final FleetHealth health;
    private final HostReadings<Optional<Double>> cpu;
    private final Heartbeat heartbeat;

    public DashboardViewModel(
            FleetViewModel fleet, FleetHealth health, ObservableValue<Boolean> showing, JobsViewModel jobs) {
        this.fleet = fleet;
        this.health = health;
        concerns = health.concerns();
        dismissed = health.dismissed;
        heartbeat = new Heartbeat(showing, jobs, this::refresh);
        cpu = new HostReadings<>(fleet, jobs, () -> HostQueries.cpu(jobs.scheduler()), heartbeat::beat);
        health.changed().listen(heartbeat::beat);
        heartbeat.follow(fleet);
    }

    void setDismissed(List<Concern> chosen, boolean away) {
        health.alerts.setDismissed(chosen, away);
    }

    private void refresh() {
        List<HostViewModel> connected = fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED))
                .toList();
        health.pools.read(POOLS_FRESH);
        health.memory.read(LOAD_FRESH);
        cpu.read(LOAD_FRESH);
        // Schedule a refresh: a host without running machines sends no statistics, but its load still changes.
        heartbeat.beatAfter(LOAD_FRESH);
        put(storage, storageOf(connected));
        List<Capacity> each = connected.stream().map(this::capacity).toList();
        Capacity total =
                each.stream().reduce(new Capacity(Messages.get("hosts.all"), 0, 0, 0, 0, 0, 0, 0, 0), Capacity::plus);
        put(
                capacities,
                Stream.concat(Stream.of(total).filter(unused -> each.size() > 1), each.stream())
                        .toList());
        List<MachineViewModel> all =
                connected.stream().flatMap(host -> host.machines().stream()).toList();
        put(byCpu, busiest(all, machine -> machine.latest(Metric.CPU), Units::percent));
        put(byDisk, busiest(all, MachineViewModel::diskRate, Units::bytesPerSecond));
        put(byNetwork, busiest(all, MachineViewModel::networkRate, Units::bytesPerSecond));
    }

    private Storage storageOf(List<HostViewModel> connected) {
        List<PoolUse> all = connected.stream()
                .flatMap(host -> health.pools.of(host).orElse(List.of()).stream()
                        .filter(StorageConcerns::canFill)
                        .map(pool -> new PoolUse(
                                host,
                                pool.name(),
                                pool.usedShare(),
                                pool.allocation(),
                                pool.capacity(),
                                pool.pool().availableBytes())))
                .sorted(Comparator.comparingDouble(PoolUse::share).reversed().thenComparing(PoolUse::name))
                .toList();
        List<String> remarks = new ArrayList<>();
        if (all.size() > FULLEST) {
            remarks.add(Messages.get("fleet.storage.more", all.size() - FULLEST));
        }
        connected.forEach(host -> health.pools
                .failure(host)
                .ifPresent(failure -> remarks.add(Messages.get("fleet.storage.failed", host.name(), failure.cause()))));
        if (connected.isEmpty()) {
            remarks.add(Messages.get("shell.nothingConnected"));
        } else if (all.isEmpty() && remarks.isEmpty()) {
            remarks.add(
                    connected.stream().allMatch(health.pools::isKnown)
                            ? Messages.get("fleet.storage.none")
                            : Messages.get("fleet.storage.reading"));
        }
        return new Storage(all.stream().limit(FULLEST).toList(), String.join("\n", remarks));
    }

    private Capacity capacity(HostViewModel host) {
        List<MachineViewModel> running = host.machines().stream()
                .filter(machine -> machine.domain().state().isActive())
                .toList();
        HostInfo info = host.info().orElse(new HostInfo("", "", 0, 0));
        return new Capacity(
                host.name(),
                running.size(),
                host.machines().size(),
                running.stream()
                        .mapToLong(machine ->
                                machine.outline().map(DomainOutline::vcpus).orElse(0))
                        .sum(),
                info.cpus(),
                running.stream()
                        .mapToDouble(MachineViewModel::assignedMemory)
                        .filter(Double::isFinite)
                        .sum(),
                (double) info.memoryBytes(),
                cpu.of(host).flatMap(share -> share).orElse(Double.NaN) * info.cpus(),
                health.memory(host)
                        .map(memory -> (double) (memory.total() - memory.available()))
                        .orElse(Double.NaN));
    }

    private static List<Busy> busiest(
            List<MachineViewModel> machines, ToDoubleFunction<MachineViewModel> figure, DoubleFunction<String> words) {
        return machines.stream()
                .map(machine -> Map.entry(machine, figure.applyAsDouble(machine)))
                .filter(entry -> entry.getValue() > 0)
                .sorted(Map.Entry.<MachineViewModel, Double>comparingByValue().reversed())
                .limit(BUSIEST)
                .map(entry -> new Busy(entry.getKey(), words.apply(entry.getValue())))
                .toList();
    }

    // Setting an equal value would rebuild the view, which would lose the keyboard focus.
    private static <T> void put(ObjectProperty<T> property, T value) {
        if (!value.equals(property.get())) {
            property.set(value);
        }
    }
}
