package org.virtloom.ui.machine.blockjobs;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.blockjob.BlockJobSteering;
import org.virtloom.connection.operation.blockjob.FollowBlockJob;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockJobStatus;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Signal;

/** The block jobs of all hosts, whoever started them. Each disk keeps its last job until that is dismissed. */
public final class BlockJobMonitor {
    private record Place(MachineViewModel machine, String disk) {}

    private final JobsViewModel jobs;
    private final Map<Place, BlockJobViewModel> byPlace = new HashMap<>();
    private final Set<Place> adopting = new HashSet<>();
    private final Signal changed = new Signal();

    public BlockJobMonitor(FleetViewModel fleet, JobsViewModel jobs) {
        this.jobs = jobs;
        fleet.blockJobs().listen(this::adopt);
        // A job continues while the connection is lost, so its row stays too.
        fleet.changed()
                .listen(() -> List.copyOf(byPlace.values()).stream()
                        .filter(job -> !job.isRunning()
                                && (job.machine().isGone()
                                        || !job.machine().connection().isOpen()))
                        .forEach(this::dismiss));
    }

    public List<MachineViewModel> awaitingPivot() {
        return byPlace.values().stream()
                .filter(job -> job.isRunning() && job.status().getValue().phase() == BlockJobStatus.Phase.READY)
                .map(BlockJobViewModel::machine)
                .distinct()
                .toList();
    }

    /** Fires when a job comes, goes or enters another phase. */
    public Signal changed() {
        return changed;
    }

    Optional<BlockJobViewModel> on(MachineViewModel machine, String disk) {
        return Optional.ofNullable(byPlace.get(new Place(machine, disk)));
    }

    void dismiss(BlockJobViewModel job) {
        byPlace.values().remove(job);
        changed.fire();
    }

    /** Shows a job from the drawer on its disk too, unless the disk still shows another job. */
    void show(
            MachineViewModel machine,
            BlockRun run,
            Optional<Disks.Image> written,
            BlockJobSteering steering,
            Job<List<Disks.Image>> job) {
        Place place = new Place(machine, run.disk());
        if (isRunning(place)) {
            return;
        }
        BlockJobViewModel row = new BlockJobViewModel(machine, run, written, steering, job, jobs);
        byPlace.put(place, row);
        row.status().subscribe(status -> changed.fire());
        row.outcome().subscribe((before, after) -> {
            // If the job never started, its form reports that.
            if (row.neverBegan()) {
                byPlace.remove(place, row);
            }
            changed.fire();
        });
    }

    // Deleting a snapshot runs its own block jobs, which only libvirt should control.
    private void adopt(MachineViewModel machine, BlockJob found) {
        Place place = new Place(machine, found.disk());
        if (isRunning(place) || found.belongsToLibvirt() || jobs.isBusy(machine) || !adopting.add(place)) {
            return;
        }
        BlockJobSteering steering = new BlockJobSteering(on(machine, found.disk())
                .filter(last -> last.owesPivotTo(found))
                .isPresent());
        FollowBlockJob follow = new FollowBlockJob(machine.connection(), machine.domain(), found, steering);
        // Check again: this may be a late reading of a job whose outcome is already shown.
        Futures.whenDone(
                follow.check(),
                jobs.ui(),
                checked -> {
                    adopting.remove(place);
                    checked.plan().filter(run -> !isRunning(place)).ifPresent(run -> {
                        Job<List<Disks.Image>> job = follow.run(Accepted.NONE);
                        jobs.track(machine, job);
                        show(machine, run, found.chain().mirror().map(BackingChain.Mirror::image), steering, job);
                    });
                },
                unread -> adopting.remove(place));
    }

    private boolean isRunning(Place place) {
        return on(place.machine, place.disk)
                .filter(BlockJobViewModel::isRunning)
                .isPresent();
    }
}
