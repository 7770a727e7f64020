package org.virtloom.ui.machine.migration;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.util.Subscription;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Notices;

/** The migrations that this program runs, whichever window began them. */
public final class MigrationsViewModel {
    final FleetViewModel fleet;
    final JobsViewModel jobs;
    final DomainJobsViewModel domainJobs;
    final Notices notices;
    private final Set<UUID> moving = new HashSet<>();
    private final List<BiConsumer<MachineViewModel, MachineViewModel>> arrivalListeners = new ArrayList<>();

    public MigrationsViewModel(
            FleetViewModel fleet, JobsViewModel jobs, DomainJobsViewModel domainJobs, Notices notices) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.domainJobs = domainJobs;
        this.notices = notices;
    }

    /** The listener gets a machine that has moved: as it was on the source, and as it is on the destination. */
    public void onArrival(BiConsumer<MachineViewModel, MachineViewModel> listener) {
        arrivalListeners.add(listener);
    }

    /** Why a machine cannot be migrated to any host now; empty if it can. */
    String obstacle(MachineViewModel machine) {
        if (!machine.changeObstacle().isEmpty()) {
            return machine.changeObstacle();
        }
        if (moving.contains(machine.domain().uuid())) {
            return Messages.get("migration.obstacle.moving");
        }
        return jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "";
    }

    /** Puts a migration in the drawer, where it waits for its start. */
    MigrationRun queue(MigrationOrder order, Consumer<MigrationRun> showProgress) {
        UUID uuid = order.machine().domain().uuid();
        moving.add(uuid);
        return new MigrationRun(this, order, showProgress, () -> {
            moving.remove(uuid);
            // Fire again: the job's end was announced while the machine still counted as migrating.
            jobs.changed().fire();
        });
    }

    void announceArrival(MigrationOrder order) {
        HostViewModel host = order.destination();
        Subscription[] waiting = {Subscription.EMPTY};
        Runnable check = () -> {
            Optional<MachineViewModel> arrived = host.machines().stream()
                    .filter(MachineViewModel::isPresent)
                    .filter(machine -> machine.domain()
                            .uuid()
                            .equals(order.machine().domain().uuid()))
                    .findFirst();
            if (arrived.isPresent() || !host.isOpen()) {
                waiting[0].unsubscribe();
                arrived.ifPresent(
                        there -> arrivalListeners.forEach(listener -> listener.accept(order.machine(), there)));
            }
        };
        waiting[0] = host.changed().listen(check);
        check.run();
    }
}
