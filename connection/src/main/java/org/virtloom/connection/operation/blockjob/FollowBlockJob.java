package org.virtloom.connection.operation.blockjob;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.check.Checked;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Monitors and controls a block job that another program, or an earlier run of Virtloom, has started. */
public record FollowBlockJob(Host host, Domain machine, BlockJob seen, BlockJobSteering steering)
        implements Operation<BlockRun, List<Disks.Image>> {
    @Override
    public Optional<ExpectedEvents> follows() {
        return Optional.of(ExpectedEvents.OF_BLOCK_JOB);
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                        machine,
                        Text.named("blocks.title", seen.kind(), seen.disk(), machine.name()),
                        VirshCommand.on(host.uri(), machine, List.of("blockjob", seen.disk(), "--info")))
                .alongside();
    }

    @Override
    public Checked<BlockRun> inspect(Steps steps) {
        steps.require(!seen.belongsToLibvirt(), "not-steerable", Text.of("blocks.cannot.steer"));
        BlockRun run = BlockRun.of(seen);
        steps.require(
                new BlockJobs(steps.driver())
                        .on(machine, seen.disk())
                        .join()
                        .filter(run::isSeenIn)
                        .isPresent(),
                "job-gone",
                Text.of("blocks.gone"));
        return Checked.of(run);
    }

    @Override
    public Outcome<List<Disks.Image>> perform(Steps steps, BlockRun run) {
        // Each step reads the host's current state, so a lost connection need not restart the operation.
        steps.beginChanging();
        Outcome<List<Disks.Image>> outcome = new BlockJobFollower(steps, host, machine, run, steering).follow();
        // If the pivot was never sent, the job is unchanged, so this is a plain failure.
        return steering.owesPivot() ? Outcome.of(Outcome.Kind.FAILED, outcome.text()) : outcome;
    }
}
