package org.virtloom.connection.operation.blockjob;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.SnapshotRecords;
import org.virtloom.model.block.BlockChecks;
import org.virtloom.model.block.BlockJobStatus;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;

/**
 * Copies, merges or flattens a running machine's disk, and follows that to its end. The outcome's value is the images
 * that are left unused.
 *
 * @param bandwidth in bytes a second; 0 is no limit
 */
public record RunBlockJob(Host host, Domain machine, BlockPlan plan, long bandwidth, BlockJobSteering steering)
        implements Operation<List<Snapshot>, List<Disks.Image>> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                        machine,
                        Text.named("blocks.title", plan.kind(), disk(), machine.name()),
                        plan.virshCommand(host.uri(), machine, bandwidth, steering.pivotsWhenReady()))
                .alongside();
    }

    /** The plan is the snapshots that the job would break. */
    @Override
    public Checked<List<Snapshot>> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(now.state().isActive(), "machine-off", Text.of("blocks.stoppedRemark"));
        steps.require(plan.obstacle().isEmpty(), "cannot-run", plan.obstacle());
        Driver driver = steps.driver();
        BlockJobs jobs = new BlockJobs(driver);
        List<BackingChain> chains = List.of(plan.chain());
        // The plan refers to images by position, so the chain must not have changed.
        steps.require(
                jobs.chains(now).join().contains(plan.chain()), "disk-changed", Text.of("blocks.changed", disk()));
        steps.require(jobs.running(now, chains).join().isEmpty(), "block-job", Text.of("blocks.taken", disk()));

        Set<String> images = BlockChecks.imagesOfInterest(plan);
        ImageSurvey survey = new ImageSurvey(driver);
        StorageMap storage =
                (BlockChecks.concernsOthers(plan) ? survey.wholeHost(images) : survey.around(now, images)).join();
        Map<String, ImageSize> sizes =
                new ChainSizes(driver).read(now, chains).join().sizes();
        List<Finding> findings = new ArrayList<>(new BlockChecks(now.uuid(), plan, sizes, storage).findings());
        if (plan instanceof BlockPlan.Copy) {
            return Checked.of(List.of(), findings);
        }
        SnapshotAdvice advice = new Snapshots(driver).advice(now).join();
        SnapshotChecks.ofBlockJob(advice, plan).ifPresent(findings::add);
        return Checked.of(advice.ruinedBy(plan), findings);
    }

    @Override
    public Outcome<List<Disks.Image>> perform(Steps steps, List<Snapshot> ruined) {
        steps.begin(Text.of("blocks.starting"));
        BlockJobFollower follower = new BlockJobFollower(steps, host, machine, BlockRun.of(plan), steering);
        if (plan instanceof BlockPlan.Copy copy) {
            startCopy(steps, copy);
        } else {
            // Even a cancelled merge has written to its base, and only the mark on the snapshots shows that.
            new SnapshotRecords(steps, machine).ruining(ruined, () -> start(steps), refusal -> true);
        }
        steering.setStatus(new BlockJobStatus(BlockJobStatus.Phase.RUNNING, bandwidth, Optional.empty()));
        Outcome<List<Disks.Image>> outcome = follower.follow();
        if (outcome.isSuccess() || ruined.isEmpty()) {
            return outcome;
        }
        Text text = Text.sentences(outcome.text(), SnapshotRecords.nowBroken(ruined));
        return outcome.is(Outcome.Kind.FAILED) ? Outcome.of(Outcome.Kind.PARTLY_DONE, text) : outcome.withText(text);
    }

    private void startCopy(Steps steps, BlockPlan.Copy copy) {
        String path = copy.written().source();
        if (!copy.newVolumeIn().isEmpty()) {
            long capacity =
                    new DiskImages(steps.driver()).size(machine, disk()).join().capacity();
            PoolRef pool = steps.call(new PoolLookup(copy.newVolumeIn()));
            VolumeCreate create =
                    new VolumeCreate(pool, new NewVolume(pool.name(), HostPaths.fileName(path), capacity, "").toXml());
            steps.make(path, () -> steps.driver().call(create), volume -> steps.call(new VolumeDelete(volume)));
        }
        try {
            start(steps);
        } catch (RuntimeException failure) {
            // If a copy began and failed while the host was unreachable, its file is the only sign of it.
            boolean unanswered = Futures.unwrap(failure) instanceof ConnectionException;
            if (unanswered
                    && copy.newVolumeIn().isEmpty()
                    && !copy.overwrites()
                    && new ImageSurvey(steps.driver())
                            .look(Set.of(path))
                            .thenApply(seen -> !seen.lacks(path))
                            .exceptionally(away -> true)
                            .join()) {
                steps.keep(Text.of("blocks.end.copyIn", path));
            }
            throw failure;
        }
    }

    private void start(Steps steps) {
        new BlockJobs(steps.driver()).start(machine, plan, bandwidth).join();
        host.machines().expectBlockJob(machine.uuid(), disk());
    }

    private String disk() {
        return plan.chain().target();
    }
}
