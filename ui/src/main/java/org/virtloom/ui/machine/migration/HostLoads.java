package org.virtloom.ui.machine.migration;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** The free memory and load of the connected hosts, read once for each while a dialog is open. */
final class HostLoads {
    private final Map<HostViewModel, Optional<HostMemory>> memory = new HashMap<>();
    private final Map<HostViewModel, Double> cpu = new HashMap<>();
    private final Set<HostViewModel> asked = new HashSet<>();
    private final Signal changed = new Signal();
    private final FleetViewModel fleet;
    private final Executor ui;
    private final Subscription watching;

    HostLoads(FleetViewModel fleet, Executor ui) {
        this.fleet = fleet;
        this.ui = ui;
        watching = fleet.changed().listen(this::ask);
        ask();
    }

    /** Fires also when a host connects or fails. */
    Signal changed() {
        return changed;
    }

    /** Why a host cannot take a machine now; empty when it can. */
    static String obstacle(HostViewModel host) {
        return switch (host.state().getValue()) {
            case CONNECTED -> host.isReadOnly() ? Messages.get("migration.host.readOnly") : "";
            case CONNECTING -> Messages.get("migration.host.connecting");
            case DISCONNECTED -> Messages.get("migration.host.disconnected");
            case FAILED, LOST ->
                host.problem()
                        .map(problem -> problem.cause().toString())
                        .orElseGet(() -> Messages.get("migration.host.disconnected"));
        };
    }

    /** A guest of the demo cannot move to a real host, nor the reverse. */
    static boolean isOther(HostViewModel host, HostViewModel source) {
        return !host.equals(source)
                && host.entry().isSimulated() == source.entry().isSimulated();
    }

    /** The hosts that a plan proposes: those that are connected, and not in maintenance. */
    List<HostViewModel> available() {
        return fleet.hosts().stream()
                .filter(host -> obstacle(host).isEmpty() && !fleet.moves().isInMaintenance(host))
                .toList();
    }

    /**
     * The available host with the most free memory, once all have reported it. If none is available, the host that the
     * machine left for maintenance.
     */
    Optional<HostViewModel> bestFor(MachineViewModel machine, List<HostViewModel> among) {
        List<HostViewModel> ready = available().stream().filter(among::contains).toList();
        return ready.stream()
                .filter(host -> ready.stream().allMatch(this::isRead))
                .max(Comparator.comparingLong(this::freeBytes))
                .or(() -> among.stream()
                        .filter(host -> ready.isEmpty() && obstacle(host).isEmpty())
                        .filter(host -> fleet.moves().awayFrom(host).contains(machine))
                        .findFirst());
    }

    boolean isRead(HostViewModel host) {
        return memory.containsKey(host);
    }

    Optional<HostMemory> memory(HostViewModel host) {
        return memory.getOrDefault(host, Optional.empty());
    }

    long freeBytes(HostViewModel host) {
        return memory(host).map(HostMemory::available).orElse(0L);
    }

    String words(HostViewModel host) {
        if (!obstacle(host).isEmpty()) {
            return obstacle(host);
        }
        if (fleet.moves().isInMaintenance(host)) {
            return Messages.get("migration.host.inMaintenance");
        }
        return Messages.get(
                "migration.host.load",
                memory(host)
                        .map(known -> Messages.get(
                                "common.partOf", Units.bytes((double) known.available()), Units.bytes((double)
                                        known.total())))
                        .orElseGet(Units::noData),
                Units.percent(100 * cpu.getOrDefault(host, Double.NaN)),
                host.machines().stream()
                        .filter(machine -> machine.domain().state().isActive())
                        .count());
    }

    void dispose() {
        watching.unsubscribe();
    }

    private void ask() {
        for (HostViewModel host : fleet.hosts()) {
            if (host.is(ConnectionState.CONNECTED) && asked.add(host)) {
                Futures.whenDone(
                        host.read(HostQueries.memory()),
                        ui,
                        read -> {
                            memory.put(host, read);
                            changed.fire();
                        },
                        lost -> asked.remove(host));
                Futures.whenDone(
                        host.read(HostQueries.cpu(host.scheduler())),
                        ui,
                        read -> {
                            read.ifPresent(share -> cpu.put(host, share));
                            changed.fire();
                        },
                        lost -> {});
            }
        }
        changed.fire();
    }
}
