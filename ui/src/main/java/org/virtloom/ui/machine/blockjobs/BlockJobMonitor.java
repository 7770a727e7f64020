package org.virtloom.ui.machine.blockjobs;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.BlockJobNews;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Signal;

/** The block jobs of all hosts, whoever started them. Each disk keeps its last job until that is dismissed. */
public final class BlockJobMonitor {
    private record Place(MachineViewModel machine, String disk) {}

    private final MachineJobs jobs;
    private final Map<Place, BlockJobViewModel> byPlace = new HashMap<>();
    private final Signal changed = new Signal();

    public BlockJobMonitor(FleetViewModel fleet, MachineJobs jobs) {
        this.jobs = jobs;
        fleet.blockJobs().listen(new BlockJobNews.Listener() {
            @Override
            public void read(MachineViewModel machine, BlockJob job) {
                running(machine, job.disk()).ifPresentOrElse(known -> known.update(job), () -> adopt(machine, job));
            }

            @Override
            public void ended(MachineViewModel machine, String disk, BlockJob.End end) {
                running(machine, disk).ifPresent(known -> known.ended(end));
            }
        });
        fleet.changed()
                .listen(() -> List.copyOf(byPlace.values()).stream()
                        .filter(job -> !job.machine().isPresent())
                        .forEach(job -> {
                            job.lose();
                            dismiss(job);
                        }));
    }

    public List<MachineViewModel> awaitingPivot() {
        return byPlace.values().stream()
                .filter(job -> job.phase().getValue() == BlockJobViewModel.Phase.READY)
                .map(BlockJobViewModel::machine)
                .distinct()
                .toList();
    }

    /** Fires when a job comes, goes or enters another phase. */
    Signal changed() {
        return changed;
    }

    Optional<BlockJobViewModel> on(MachineViewModel machine, String disk) {
        return Optional.ofNullable(byPlace.get(new Place(machine, disk)));
    }

    Optional<BlockJobViewModel> running(MachineViewModel machine, String disk) {
        return on(machine, disk).filter(BlockJobViewModel::isRunning);
    }

    void dismiss(BlockJobViewModel job) {
        byPlace.values().remove(job);
        changed.fire();
    }

    /** Completes, on the UI thread, once the host has taken or refused the job. */
    CompletableFuture<?> start(MachineViewModel machine, BlockPlan plan, long bandwidth, boolean autoPivot) {
        if (running(machine, plan.chain().target()).isPresent()) {
            return failedFuture(
                    new InputException(Text.of("blocks.taken", plan.chain().target())));
        }
        Domain domain = machine.domain();
        BlockJobViewModel job = add(BlockJobViewModel.starting(machine, plan, bandwidth, jobs));
        job.autoPivot().set(autoPivot);
        return machine.change(driver -> new BlockJobs(driver).start(domain, plan, bandwidth), jobs.ui())
                .whenComplete((done, failure) -> {
                    if (failure == null) {
                        job.showInDrawer(uri -> plan.virshCommand(uri, domain, bandwidth, autoPivot));
                        job.started();
                    } else {
                        dismiss(job);
                    }
                });
    }

    // Deleting a snapshot, backing up and migrating run block jobs of their own, which are libvirt's to steer. A
    // migration's copy is the only one whose destination the document does not show.
    private void adopt(MachineViewModel machine, BlockJob found) {
        boolean migrating =
                found.kind() == BlockJob.Kind.COPY && found.chain().mirror().isEmpty();
        if (found.kind() != BlockJob.Kind.BACKUP && !migrating && !jobs.all().isBusy(machine)) {
            BlockJobViewModel job = add(BlockJobViewModel.found(machine, found, jobs));
            job.showInDrawer(
                    uri -> VirshCommand.on(uri, machine.domain(), List.of("blockjob", found.disk(), "--info")));
        }
    }

    private BlockJobViewModel add(BlockJobViewModel job) {
        byPlace.put(new Place(job.machine(), job.disk()), job);
        job.phase().subscribe(phase -> changed.fire());
        return job;
    }
}
