package org.virtloom.ui.fleet.jobs;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import javafx.util.Subscription;
import org.virtloom.model.job.DomainJob;
import org.virtloom.ui.fleet.DomainJobNews;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/**
 * Shows each job that libvirt runs on a whole machine once: in the row of the feature that claimed it, else in the row
 * of the command that is waiting for it, else in a row of its own.
 */
public final class DomainJobsViewModel {
    /** Displays a job. Called on the UI thread. */
    public interface Follower {
        void read(DomainJob job);

        /** {@code result} is {@link DomainJob#NONE} when the host does not report how it ended, or is out of reach. */
        void ended(DomainJob result);
    }

    private record Place(HostViewModel host, UUID domain, DomainJob.Operation operation) {}

    private final JobsViewModel jobs;
    private final Set<Place> claims = new HashSet<>();
    private final Map<DomainJob.Operation, Function<MachineViewModel, Follower>> adopters =
            new EnumMap<>(DomainJob.Operation.class);
    private final Map<MachineViewModel, Follower> unclaimed = new HashMap<>();
    private final Set<MachineViewModel> running = new HashSet<>();
    private final Set<MachineViewModel> glimpsed = new HashSet<>();

    public DomainJobsViewModel(FleetViewModel fleet, JobsViewModel jobs) {
        this.jobs = jobs;
        fleet.domainJobs().listen(new DomainJobNews.Listener() {
            @Override
            public void read(MachineViewModel machine, DomainJob job) {
                show(machine, job);
            }

            @Override
            public void ended(MachineViewModel machine, DomainJob result) {
                end(machine, result);
            }
        });
        fleet.changed()
                .listen(() -> running.stream()
                        .filter(machine -> !machine.isPresent())
                        .toList()
                        .forEach(machine -> end(machine, DomainJob.NONE)));
    }

    /** Keeps a machine's jobs of one kind out of the drawer, for an operation that shows them itself. */
    public Subscription claim(HostViewModel host, UUID domain, DomainJob.Operation operation) {
        Place place = new Place(host, domain, operation);
        claims.add(place);
        return () -> claims.remove(place);
    }

    /** Lets a feature show the jobs of one kind that nobody has claimed, such as those that virsh started. */
    public void adopt(DomainJob.Operation operation, Function<MachineViewModel, Follower> adopter) {
        adopters.put(operation, adopter);
    }

    private void show(MachineViewModel machine, DomainJob job) {
        running.add(machine);
        if (claims.contains(new Place(machine.host(), machine.domain().uuid(), job.operation()))) {
            return;
        }
        Follower follower = unclaimed.get(machine);
        if (follower != null) {
            follower.read(job);
            return;
        }
        // Wait for a second reading, since the first may be a late one for a job whose row has just been closed.
        if (!glimpsed.add(machine)) {
            Follower found = followerFor(machine, job.operation());
            unclaimed.put(machine, found);
            found.read(job);
        }
    }

    private void end(MachineViewModel machine, DomainJob result) {
        glimpsed.remove(machine);
        running.remove(machine);
        Optional.ofNullable(unclaimed.remove(machine)).ifPresent(follower -> follower.ended(result));
    }

    private Follower followerFor(MachineViewModel machine, DomainJob.Operation operation) {
        return Optional.ofNullable(adopters.get(operation))
                .map(adopter -> adopter.apply(machine))
                .or(() -> jobs.holding(machine)
                        .filter(job -> job.job().actions().isEmpty())
                        .map(job -> join(machine, job)))
                .orElseGet(() -> new ForeignJob(machine, operation, jobs));
    }

    // The command's own result gives the outcome. If the job continues after the command, it belongs to someone else,
    // and is detected again.
    private Follower join(MachineViewModel machine, JobViewModel command) {
        DomainJobGauge gauge = new DomainJobGauge(machine, command.job());
        return new Follower() {
            @Override
            public void read(DomainJob job) {
                gauge.show(job);
                if (!command.isRunning()) {
                    unclaimed.remove(machine);
                }
            }

            @Override
            public void ended(DomainJob result) {
                command.job().setActions(List.of());
                command.job().setProgress(Optional.empty());
            }
        };
    }
}
