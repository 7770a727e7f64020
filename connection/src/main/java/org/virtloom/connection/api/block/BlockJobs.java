package org.virtloom.connection.api.block;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainBlockJobSetSpeed;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.xml.XmlParser;

/** Starts, reads and controls the block jobs of a running domain. Bandwidths are in bytes a second; 0 is no limit. */
public record BlockJobs(Driver driver) {
    public CompletableFuture<Done> start(Domain domain, BlockPlan plan, long bandwidth) {
        BackingChain chain = plan.chain();
        if (plan instanceof BlockPlan.Commit commit) {
            boolean active = commit.top() == 0;
            return driver.call(new DomainBlockCommit(
                    Refs.to(domain),
                    chain.target(),
                    chain.nameOf(commit.base()),
                    active ? null : chain.nameOf(commit.top()),
                    bandwidth,
                    BlockFlags.COMMIT_BANDWIDTH_IN_BYTES | (active ? BlockFlags.COMMIT_ACTIVE : 0)));
        }
        if (plan instanceof BlockPlan.Pull pull) {
            return driver.call(new DomainBlockRebase(
                    Refs.to(domain),
                    chain.target(),
                    pull.baseName().orElse(null),
                    bandwidth,
                    BlockFlags.REBASE_BANDWIDTH_IN_BYTES));
        }
        BlockPlan.Copy copy = (BlockPlan.Copy) plan;
        // A device always exists, and libvirt formats it unless it is told to reuse the content.
        int flags = BlockFlags.COPY_TRANSIENT_JOB
                | (copy.shallow() ? BlockFlags.COPY_SHALLOW : 0)
                | (copy.reuse() && !copy.toDevice() ? BlockFlags.COPY_REUSE : 0);
        return driver.call(new DomainBlockCopy(
                Refs.to(domain),
                chain.target(),
                copy.destinationXml(),
                new TypedParams(bandwidth == 0 ? Map.of() : Map.of("bandwidth", new TypedValue.Uint64(bandwidth))),
                flags));
    }

    public CompletableFuture<List<BackingChain>> chains(Domain domain) {
        return driver.call(new DomainGetXml(Refs.to(domain), 0))
                .thenApplyAsync(xml -> BackingChain.allOf(XmlParser.parseTrusted(xml)));
    }

    /**
     * Queries only disks with a backing image or a mirror, since others cannot have a job. Backup jobs are left out.
     */
    public CompletableFuture<List<BlockJob>> runningOnAny(Domain domain, List<BackingChain> chains) {
        return running(
                domain,
                chains.stream()
                        .filter(chain ->
                                chain.layers().size() > 1 || chain.mirror().isPresent())
                        .toList());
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

    /** Empty also for a domain that has stopped or gone. */
    public CompletableFuture<Optional<BlockJob>> on(Domain domain, String disk) {
        CompletableFuture<List<BlockJob>> found = chains(domain)
                .thenCompose(chains -> running(
                        domain,
                        chains.stream()
                                .filter(chain -> chain.target().equals(disk))
                                .toList()));
        return Futures.orElse(found, refusal -> refusal.is(ErrorCode.OPERATION_INVALID, ErrorCode.NO_DOMAIN), List.of())
                .thenApply(jobs -> jobs.stream().findFirst());
    }

    public CompletableFuture<Done> setBandwidth(Domain domain, String disk, long bandwidth) {
        return driver.call(new DomainBlockJobSetSpeed(Refs.to(domain), disk, bandwidth));
    }

    public CompletableFuture<Done> pivot(Domain domain, String disk) {
        return driver.call(new DomainBlockJobAbort(Refs.to(domain), disk, BlockFlags.ABORT_BY_PIVOT));
    }

    /** Cancels a job. A copy that is ready stays as a consistent copy of the disk at this moment. */
    public CompletableFuture<Done> end(Domain domain, String disk) {
        return driver.call(new DomainBlockJobAbort(Refs.to(domain), disk, BlockFlags.ABORT_WITHOUT_WAITING));
    }
}
