package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.plans.PlanProblems;
import org.virtloom.ui.fleet.plans.PlansViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.blockjobs.BlockJobMonitor;

/** What needs attention on each host, and its memory in use. The sidebar and the dashboard show it. */
public final class FleetHealth {
    private static final Duration MEMORY_FRESH = Duration.ofSeconds(15);
    private static final Duration POOLS_FRESH = Duration.ofMinutes(5);
    private static final Duration POOLS_FRESH_ON_DASHBOARD = Duration.ofSeconds(30);

    private final FleetViewModel fleet;
    private final BlockJobMonitor blockJobs;
    private final PlanProblems planProblems;
    private final JobsViewModel jobs;
    private final ObjectProperty<List<Concern>> concerns = new SimpleObjectProperty<>(List.of());
    private final Signal changed = new Signal();
    private final Readings<List<PoolDetails>> pools = new Readings<>(StorageQueries::pools);
    private final Readings<Optional<HostMemory>> memory = new Readings<>(HostQueries::memory);

    /** It reads only while {@code showing}. */
    public FleetHealth(
            FleetViewModel fleet,
            BlockJobMonitor blockJobs,
            PlansViewModel plans,
            ObservableValue<Boolean> showing,
            JobsViewModel jobs) {
        planProblems = new PlanProblems(plans);
        this.fleet = fleet;
        this.blockJobs = blockJobs;
        this.jobs = jobs;
        new Heartbeat(showing, jobs, this::refresh).follow(fleet);
        plans.changed().listen(this::findConcerns);
    }

    public ObservableValue<List<Concern>> concerns() {
        return concerns;
    }

    public Optional<HostMemory> memory(HostViewModel host) {
        return memory.of(host).flatMap(known -> known);
    }

    /** Fires when the concerns or a host's memory may have changed. */
    public Signal changed() {
        return changed;
    }

    void readForDashboard() {
        pools.read(POOLS_FRESH_ON_DASHBOARD);
        findConcerns();
    }

    private void refresh() {
        memory.read(MEMORY_FRESH);
        pools.read(POOLS_FRESH);
        findConcerns();
    }

    private void findConcerns() {
        List<Concern> found = Stream.of(
                        fleet.hosts().stream().flatMap(Concern::ofHost),
                        planProblems.all().stream().map(Concern::of),
                        blockJobs.awaitingPivot().stream()
                                .map(machine ->
                                        Concern.about(machine, Tone.WARNING, Messages.get("fleet.concern.pivot"))),
                        fleet.hosts().stream()
                                .flatMap(host ->
                                        Concern.ofPools(host, pools.of(host).orElse(List.of()))))
                .flatMap(Function.identity())
                .toList();
        if (!found.equals(concerns.get())) {
            concerns.set(found);
            changed.fire();
        }
    }

    /** One value of each connected host. */
    private final class Readings<T> {
        private final Supplier<HostQuery<T>> query;
        private final Map<HostViewModel, Loader<HostViewModel, T>> loaders = new HashMap<>();
        private final Map<HostViewModel, Long> askedNanos = new HashMap<>();

        Readings(Supplier<HostQuery<T>> query) {
            this.query = query;
        }

        Optional<T> of(HostViewModel host) {
            return Optional.ofNullable(loaders.get(host)).flatMap(Loader::value);
        }

        void read(Duration fresh) {
            List<HostViewModel> connected = fleet.hosts().stream()
                    .filter(host -> host.is(ConnectionState.CONNECTED))
                    .toList();
            loaders.keySet().retainAll(connected);
            askedNanos.keySet().retainAll(connected);
            for (HostViewModel host : connected) {
                Long asked = askedNanos.get(host);
                if (asked == null || jobs.scheduler().since(asked).compareTo(fresh) >= 0) {
                    askedNanos.put(host, jobs.scheduler().nanos());
                    loaders.computeIfAbsent(host, unused -> loader()).refresh(Optional.of(host), true);
                }
            }
        }

        private Loader<HostViewModel, T> loader() {
            Loader<HostViewModel, T> loader = new Loader<>(jobs.ui(), Function.identity(), host -> query.get());
            loader.changed().listen(() -> {
                findConcerns();
                changed.fire();
            });
            return loader;
        }
    }
}
