package org.virtloom.connection.api.block;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.snapshot.SnapshotRecords;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainBlockJobSetSpeed;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockOutcome;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Starts, reads and steers the jobs on a running domain's disks. Bandwidths are in bytes a second; 0 is no limit. */
public record BlockJobs(Driver driver) {
    private static final long AS_GOOD_AS_FULL = 1 << 20;
    /** Refuses if the disk is no longer as the plan saw it, since positions would then name other images. */
    public CompletableFuture<Done> start(Domain domain, BlockPlan plan, long bandwidth) {
        return chains(domain).thenCompose(chains -> {
            if (!chains.contains(plan.chain())) {
                throw new ExplainedException(
                        Text.of("blocks.changed", plan.chain().target()), "");
            }
            if (plan instanceof BlockPlan.Commit commit) {
                return markingRuined(domain, plan, () -> commit(domain, commit, bandwidth));
            }
            if (plan instanceof BlockPlan.Pull pull) {
                return markingRuined(
                        domain,
                        plan,
                        () -> driver.call(new DomainBlockRebase(
                                Refs.to(domain),
                                pull.chain().target(),
                                pull.baseName().orElse(null),
                                bandwidth,
                                BlockFlags.REBASE_BANDWIDTH_IN_BYTES)));
            }
            BlockPlan.Copy copy = (BlockPlan.Copy) plan;
            return copy.newVolumeIn().isEmpty()
                    ? copy(domain, copy, bandwidth)
                    : copyToNewVolume(domain, copy, bandwidth);
        });
    }

    public CompletableFuture<List<BackingChain>> chains(Domain domain) {
        return driver.call(new DomainGetXml(Refs.to(domain), 0))
                .thenApplyAsync(xml -> BackingChain.allOf(XmlParser.parseTrusted(xml)));
    }

    public CompletableFuture<List<BlockJob>> running(Domain domain, List<BackingChain> chains) {
        return Futures.all(chains.stream()
                        .map(chain -> driver.call(
                                        new DomainGetBlockJobInfo(Refs.to(domain), chain.target()), Priority.BACKGROUND)
                                .thenApply(info -> Optional.of(new BlockJob(
                                                chain,
                                                BlockJob.Kind.of(info.kind()),
                                                info.done(),
                                                info.total(),
                                                info.bandwidth()))
                                        .filter(job -> info.found())))
                        .toList())
                .thenApply(jobs -> jobs.stream().flatMap(Optional::stream).toList());
    }

    /** libvirt does not tell why a job failed, so the likeliest cause is looked for. */
    public CompletableFuture<BlockOutcome> outcome(Domain domain, BlockOutcome.Run run, BlockJob.End end) {
        CompletableFuture<Optional<String>> fullFolder = run.copy()
                .filter(image -> end == BlockJob.End.FAILED)
                .map(image -> new ImageSurvey(driver)
                        .around(domain, Set.of(image.source()))
                        .thenApply(seen -> seen.folderOf(image.source())
                                .filter(folder -> folder.freeBytes() < AS_GOOD_AS_FULL)
                                .map(StorageMap.Folder::path))
                        .exceptionally(unknown -> Optional.empty()))
                .orElseGet(() -> completedFuture(Optional.empty()));
        return new Editing(driver)
                .read(domain, false)
                .thenCombine(fullFolder, (now, full) -> BlockOutcome.of(run, end, now, full));
    }

    public CompletableFuture<Done> setBandwidth(Domain domain, String disk, long bandwidth) {
        return driver.call(new DomainBlockJobSetSpeed(Refs.to(domain), disk, bandwidth));
    }

    public CompletableFuture<Done> pivot(Domain domain, String disk) {
        return driver.call(new DomainBlockJobAbort(Refs.to(domain), disk, BlockFlags.ABORT_BY_PIVOT));
    }

    /** Cancels a job. A ready copy is left whole, as of this moment. */
    public CompletableFuture<Done> end(Domain domain, String disk) {
        return driver.call(new DomainBlockJobAbort(Refs.to(domain), disk, BlockFlags.ABORT_WITHOUT_WAITING));
    }

    // A merge that is cancelled has written to its base too, and then nothing but the mark shows that.
    private CompletableFuture<Done> markingRuined(
            Domain domain, BlockPlan plan, Supplier<CompletableFuture<Done>> start) {
        return new Snapshots(driver)
                .advice(domain)
                .thenCompose(advice -> new SnapshotRecords(driver, domain).ruining(advice.ruinedBy(plan), start));
    }

    private CompletableFuture<Done> commit(Domain domain, BlockPlan.Commit commit, long bandwidth) {
        BackingChain chain = commit.chain();
        boolean active = commit.top() == 0;
        return driver.call(new DomainBlockCommit(
                Refs.to(domain),
                chain.target(),
                chain.nameOf(commit.base()),
                active ? null : chain.nameOf(commit.top()),
                bandwidth,
                BlockFlags.COMMIT_BANDWIDTH_IN_BYTES | (active ? BlockFlags.COMMIT_ACTIVE : 0)));
    }

    private CompletableFuture<Done> copy(Domain domain, BlockPlan.Copy copy, long bandwidth) {
        // A device is always there, and libvirt formats it unless told to reuse what it holds.
        int flags = BlockFlags.COPY_TRANSIENT_JOB
                | (copy.shallow() ? BlockFlags.COPY_SHALLOW : 0)
                | (copy.reuse() && !copy.toDevice() ? BlockFlags.COPY_REUSE : 0);
        return driver.call(new DomainBlockCopy(
                Refs.to(domain),
                copy.chain().target(),
                copy.destinationXml(),
                new TypedParams(bandwidth == 0 ? Map.of() : Map.of("bandwidth", new TypedValue.Uint64(bandwidth))),
                flags));
    }

    private CompletableFuture<Done> copyToNewVolume(Domain domain, BlockPlan.Copy copy, long bandwidth) {
        String name = HostPaths.fileName(copy.written().source());
        CompletableFuture<PoolRef> pool = driver.call(new PoolLookup(copy.newVolumeIn()));
        return new DiskImages(driver)
                .size(domain, copy.chain().target())
                .thenCompose(size -> pool.thenCompose(ref -> driver.call(
                        new VolumeCreate(ref, new NewVolume(ref.name(), name, size.capacity(), "").toXml()))))
                .thenCompose(volume -> copy(domain, copy, bandwidth)
                        .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof LibvirtException
                                ? driver.call(new VolumeDelete(volume))
                                        .handle((done, ignored) -> Done.DONE)
                                        .thenCompose(done -> failedFuture(failure))
                                : failedFuture(failure)));
    }
}
