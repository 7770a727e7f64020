package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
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
    /** What running machines have been given, against what there is. */
    record Capacity(
            String name, int running, int machines, long vcpus, long cpus, double assignedBytes, double memoryBytes) {
        Capacity plus(Capacity other) {
            return new Capacity(
                    name,
                    running + other.running,
                    machines + other.machines,
                    vcpus + other.vcpus,
                    cpus + other.cpus,
                    assignedBytes + other.assignedBytes,
                    memoryBytes + other.memoryBytes);
        }
    }

    /** One of the busiest machines. */
    record Busy(MachineViewModel machine, String figure) {}

    private static final int BUSIEST = 5;

    final ObservableValue<List<Concern>> concerns;
    final ObjectProperty<List<Capacity>> capacities = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byCpu = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byDisk = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<List<Busy>> byNetwork = new SimpleObjectProperty<>(List.of());

    private final FleetViewModel fleet;
    private final FleetHealth health;

    public DashboardViewModel(
            FleetViewModel fleet, FleetHealth health, ObservableValue<Boolean> showing, JobsViewModel jobs) {
        this.fleet = fleet;
        this.health = health;
        concerns = health.concerns();
        new Heartbeat(showing, jobs, this::refresh).follow(fleet);
    }

    private void refresh() {
        List<HostViewModel> connected = fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED))
                .toList();
        health.readForDashboard();
        List<Capacity> each =
                connected.stream().map(DashboardViewModel::capacity).toList();
        Capacity total =
                each.stream().reduce(new Capacity(Messages.get("hosts.all"), 0, 0, 0, 0, 0, 0), Capacity::plus);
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

    private static Capacity capacity(HostViewModel host) {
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
                (double) info.memoryBytes());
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

    // An equal list would have the view rebuilt, and lose the keyboard's focus.
    private static <T> void put(ObjectProperty<List<T>> property, List<T> list) {
        if (!list.equals(property.get())) {
            property.set(list);
        }
    }
}
