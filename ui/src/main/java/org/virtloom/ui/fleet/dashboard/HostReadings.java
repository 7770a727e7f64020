package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/** One value of each connected host. */
final class HostReadings<T> {
    private final FleetViewModel fleet;
    private final JobsViewModel jobs;
    private final Supplier<HostQuery<T>> query;
    private final Runnable changed;
    private final Map<HostViewModel, Loader<HostViewModel, T>> loaders = new HashMap<>();
    private final Map<HostViewModel, Asked> asked = new HashMap<>();

    /** When, and on which of the host's connections. */
    private record Asked(long nanos, int connection) {}

    HostReadings(FleetViewModel fleet, JobsViewModel jobs, Supplier<HostQuery<T>> query, Runnable changed) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.query = query;
        this.changed = changed;
    }

    Optional<T> of(HostViewModel host) {
        return Optional.ofNullable(loaders.get(host)).flatMap(Loader::value);
    }

    Optional<Failure> failure(HostViewModel host) {
        return Optional.ofNullable(loaders.get(host))
                .filter(loader -> !loader.isUnsupported())
                .flatMap(Loader::failure);
    }

    /** Whether the host has given the value, or has said that it has none to give. */
    boolean isKnown(HostViewModel host) {
        return of(host).isPresent()
                || Optional.ofNullable(loaders.get(host))
                        .filter(Loader::isUnsupported)
                        .isPresent();
    }

    /** Reads the values that are older than this. */
    void read(Duration fresh) {
        List<HostViewModel> connected = fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED))
                .toList();
        loaders.keySet().retainAll(connected);
        asked.keySet().retainAll(connected);
        for (HostViewModel host : connected) {
            Asked last = asked.get(host);
            if (last == null
                    || last.connection != host.connections()
                    || jobs.scheduler().since(last.nanos).compareTo(fresh) >= 0) {
                asked.put(host, new Asked(jobs.scheduler().nanos(), host.connections()));
                loaders.computeIfAbsent(host, unused -> loader()).refresh(Optional.of(host), true);
            }
        }
    }

    private Loader<HostViewModel, T> loader() {
        Loader<HostViewModel, T> loader = new Loader<>(jobs.ui(), Function.identity(), host -> query.get());
        loader.changed().listen(changed);
        return loader;
    }
}
