package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.plans.PlanProblems;
import org.virtloom.ui.fleet.plans.PlansViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.blockjobs.BlockJobMonitor;

/**
 * What needs attention on each host, and its memory in use. It watches also while no window is in view, for the alerts.
 */
public final class FleetHealth implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(400);
    private static final Duration TICK = Duration.ofSeconds(15);
    private static final Duration MEMORY_FRESH = Duration.ofSeconds(14);
    private static final Duration POOLS_FRESH = Duration.ofMinutes(5);

    final HostReadings<List<PoolDetails>> pools;
    final HostReadings<Optional<HostMemory>> memory;
    final ObjectProperty<List<Concern>> dismissed = new SimpleObjectProperty<>(List.of());
    final Alerts alerts;

    private final FleetViewModel fleet;
    private final BlockJobMonitor blockJobs;
    private final PlansViewModel plans;
    private final PlanProblems planProblems;
    private final MachineConcerns machineConcerns;
    private final JobsViewModel jobs;
    private final Worker timer;
    private final ObjectProperty<List<Concern>> concerns = new SimpleObjectProperty<>(List.of());
    private final Signal changed = new Signal();
    private ObservableValue<Boolean> memoryShown = new SimpleBooleanProperty();
    private List<Concern> found = List.of();
    private Optional<Activity> activity = Optional.empty();
    private boolean due;
    private boolean closed;

    public FleetHealth(
            FleetViewModel fleet, BlockJobMonitor blockJobs, PlansViewModel plans, JobsViewModel jobs, Alerts alerts) {
        this.fleet = fleet;
        this.blockJobs = blockJobs;
        this.plans = plans;
        this.jobs = jobs;
        this.alerts = alerts;
        planProblems = new PlanProblems(plans);
        machineConcerns = new MachineConcerns(fleet);
        timer = new Worker("health", jobs.scheduler());
        pools = new HostReadings<>(fleet, jobs, StorageQueries::pools, () -> {
            refreshSoon();
            changed.fire();
        });
        memory = new HostReadings<>(fleet, jobs, HostQueries::memory, changed::fire);
        Stream.of(fleet.changed(), fleet.activity().changed(), plans.changed(), jobs.changed(), blockJobs.changed())
                .forEach(signal -> signal.listen(this::refreshSoon));
        alerts.changed().listen(() -> {
            sort();
            refreshSoon();
        });
        timer.every(TICK, () -> jobs.ui().execute(this::refreshSoon));
    }

    /** Those that are not dismissed. */
    public ObservableValue<List<Concern>> concerns() {
        return concerns;
    }

    public Optional<HostMemory> memory(HostViewModel host) {
        return memory.of(host).flatMap(known -> known);
    }

    /** Fires when the concerns, a host's memory or its pools may have changed. */
    public Signal changed() {
        return changed;
    }

    public void readMemoryWhile(ObservableValue<Boolean> showing) {
        memoryShown = showing;
        showing.subscribe(shown -> refreshSoon());
    }

    @Override
    public void close() {
        closed = true;
        timer.close();
        alerts.close();
    }

    private void refreshSoon() {
        if (!due) {
            due = true;
            timer.after(PAUSE, () -> jobs.ui().execute(this::refresh));
        }
    }

    private void refresh() {
        due = false;
        if (closed) {
            return;
        }
        if (memoryShown.getValue()) {
            memory.read(MEMORY_FRESH);
        }
        pools.read(POOLS_FRESH);
        if (alerts.isLoaded()) {
            activity = fleet.activity().known();
            activity.ifPresent(known -> machineConcerns.read(known, jobs.now()));
            found = find();
            alerts.follow(
                    found, fleet.hosts().stream().flatMap(this::knownScopes).collect(Collectors.toSet()));
            sort();
        }
    }

    private List<Concern> find() {
        return Stream.of(
                        fleet.hosts().stream()
                                .flatMap(host -> Stream.concat(Concern.ofConnection(host), machineConcerns.on(host))),
                        machineConcerns.ofBackups(),
                        planProblems.all().stream().map(Concern::of),
                        blockJobs.awaitingPivot().stream().map(Concern::ofPivot),
                        fleet.hosts().stream()
                                .flatMap(host -> new StorageConcerns(
                                                host, pools.of(host).orElse(List.of()), alerts::isOpen)
                                        .all()))
                .flatMap(Function.identity())
                .toList();
    }

    private Stream<String> knownScopes(HostViewModel host) {
        boolean connected = host.is(ConnectionState.CONNECTED);
        return Stream.of(Concern.Scope.values())
                .filter(scope -> switch (scope) {
                    case CONNECTION -> connected;
                    case MACHINES -> connected && activity.isPresent();
                    case STORAGE ->
                        connected && pools.isKnown(host) && host.thinDisks().isPresent();
                    case PLANS ->
                        connected
                                && plans.isLoaded()
                                && host.lastBackups().isKnown()
                                && host.machines().stream()
                                        .allMatch(machine -> machine.outline().isPresent());
                    case BACKUPS -> activity.isPresent();
                })
                .map(scope -> scope.on(host));
    }

    private void sort() {
        List<Concern> standing =
                found.stream().filter(concern -> !alerts.isDismissed(concern)).toList();
        List<Concern> put = found.stream().filter(alerts::isDismissed).toList();
        if (!standing.equals(concerns.get()) || !put.equals(dismissed.get())) {
            concerns.set(standing);
            dismissed.set(put);
            changed.fire();
        }
    }
}
