package org.virtloom.ui.machine.blockjobs;

import java.util.function.Consumer;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Prompts;

/**
 * Moves a disk from outside the Block jobs tab. For a running machine, this is a block copy that switches to the new
 * image automatically.
 */
public record DiskMover(
        JobsViewModel jobs, BlockJobMonitor monitor, Prompts prompts, Consumer<PlanFormViewModel> showPlan) {
    /** Why it cannot be moved now; empty when it can. */
    public String obstacle(MachineViewModel machine, DevicePair disk) {
        if (!machine.domain().state().isActive()) {
            return chain(disk).layers().isEmpty() || disk.shown().hasMedia()
                    ? Messages.get("blocks.obstacle.noImage")
                    : "";
        }
        if (disk.live().isEmpty()) {
            return Messages.get("blocks.obstacle.notPlugged");
        }
        return chain(disk).layers().isEmpty() || disk.shown().hasMedia()
                ? Messages.get("blocks.obstacle.noImage")
                : new DiskChainViewModel(context(machine), chain(disk))
                        .copy()
                        .obstacle()
                        .getValue();
    }

    public void open(MachineViewModel machine, DevicePair disk) {
        if (machine.domain().state().isActive()) {
            showPlan.accept(CopyDiskForm.moving(context(machine), chain(disk)));
        } else {
            prompts.fill(PoolMoveForm.of(jobs, machine, chain(disk)));
        }
    }

    private BlockJobsViewModel.Context context(MachineViewModel machine) {
        return new BlockJobsViewModel.Context(machine, jobs, monitor, prompts, showPlan);
    }

    private static BackingChain chain(DevicePair disk) {
        return BackingChain.of(disk.shown().xml());
    }
}
