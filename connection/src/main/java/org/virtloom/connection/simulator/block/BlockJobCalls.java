package org.virtloom.connection.simulator.block;

import java.util.stream.IntStream;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainBlockJobSetSpeed;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;

/** Simulates block jobs. */
public final class BlockJobCalls {
    private BlockJobCalls() {}

    public static void register(Handlers handlers) {
        handlers.onCommand(DomainBlockCopy.class, BlockJobCalls::copy);
        handlers.onCommand(DomainBlockCommit.class, (host, call) -> {
            BackingChain chain = idleChain(host, call.domain(), call.disk());
            int top = call.top() == null ? 0 : position(chain, call.top());
            int base = call.base() == null ? chain.layers().size() - 1 : position(chain, call.base());
            Rules.require(top < base, ErrorCode.INVALID_ARG, "the base must lie below the top");
            Rules.require(
                    (top == 0) == ((call.flags() & BlockFlags.COMMIT_ACTIVE) != 0),
                    ErrorCode.INVALID_ARG,
                    "the active flag goes with the active image");
            SimulatedBlockJob.start(
                    host, host.domain(call.domain()), new BlockPlan.Commit(chain, top, base), call.bandwidth());
        });
        handlers.onCommand(DomainBlockRebase.class, (host, call) -> {
            BackingChain chain = idleChain(host, call.domain(), call.disk());
            int base = call.base() == null ? chain.layers().size() : position(chain, call.base());
            Rules.require(base > 0, ErrorCode.INVALID_ARG, "the active image cannot be its own base");
            SimulatedBlockJob.start(
                    host, host.domain(call.domain()), new BlockPlan.Pull(chain, base), call.bandwidth());
        });
        handlers.on(DomainGetBlockJobInfo.class, (host, call) -> {
            SimulatedDomain domain = host.activeDomain(call.domain());
            SimulatedDevices.disk(domain.xml(false), call.disk());
            return SimulatedBlockJob.on(domain, call.disk())
                    .map(SimulatedBlockJob::info)
                    .orElseGet(() -> new DomainGetBlockJobInfo.Reply(false, 0, 0, 0, 0));
        });
        handlers.onCommand(
                DomainBlockJobSetSpeed.class,
                (host, call) -> job(host, call.domain(), call.disk()).setBandwidth(call.bandwidth()));
        handlers.onCommand(DomainBlockJobAbort.class, (host, call) -> {
            SimulatedBlockJob job = job(host, call.domain(), call.disk());
            if ((call.flags() & BlockFlags.ABORT_BY_PIVOT) != 0) {
                job.pivot();
            } else {
                job.cancel();
            }
        });
    }

    /** Starts copying all of a disk's lower images into the active one, as a host file asks. */
    public static void flatten(SimulatedHost host, SimulatedDomain domain, String target, long bytesPerSecond) {
        BackingChain chain = idleChain(host, domain.ref(), target);
        SimulatedBlockJob.start(
                host, domain, new BlockPlan.Pull(chain, chain.layers().size()), bytesPerSecond);
    }

    /** A running block job blocks migration, and reverting to or deleting a snapshot. */
    public static void requireNone(SimulatedDomain domain) {
        Rules.require(!SimulatedBlockJob.anyOn(domain), "domain has active block job");
    }

    private static void copy(SimulatedHost host, DomainBlockCopy call) {
        BackingChain chain = idleChain(host, call.domain(), call.disk());
        SimulatedDomain domain = host.domain(call.domain());
        Rules.require(
                !domain.persistent || (call.flags() & BlockFlags.COPY_TRANSIENT_JOB) != 0, "domain is not transient");
        Disks.Image destination =
                Disks.chain(Rules.parse(call.destinationXml(), "disk")).get(0);
        BlockPlan.Copy plan = new BlockPlan.Copy(
                chain,
                destination,
                (call.flags() & BlockFlags.COPY_SHALLOW) != 0,
                (call.flags() & BlockFlags.COPY_REUSE) != 0,
                "");
        Rules.require(
                plan.overwrites()
                        || new SimulatedImages(host)
                                .volumeAt(destination.source())
                                .isEmpty(),
                ErrorCode.CONFIG_UNSUPPORTED,
                "the destination exists already: " + destination.source());
        Rules.require(
                plan.after().size() == 1 || !destination.format().equals("raw"),
                ErrorCode.CONFIG_UNSUPPORTED,
                "a raw file cannot hold a shallow copy");
        SimulatedBlockJob.start(
                host, domain, plan, call.params().whole("bandwidth").orElse(0));
    }

    private static BackingChain idleChain(SimulatedHost host, DomainRef ref, String target) {
        SimulatedDomain domain = host.activeDomain(ref);
        Rules.require(
                SimulatedBlockJob.on(domain, target).isEmpty(),
                ErrorCode.BLOCK_COPY_ACTIVE,
                "the disk '" + target + "' has a block job already");
        return BackingChain.of(SimulatedDevices.disk(domain.xml(false), target));
    }

    private static SimulatedBlockJob job(SimulatedHost host, DomainRef ref, String target) {
        return SimulatedBlockJob.on(host.activeDomain(ref), target)
                .orElseThrow(() ->
                        new LibvirtException(ErrorCode.INVALID_ARG, "the disk '" + target + "' has no block job"));
    }

    private static int position(BackingChain chain, String name) {
        return IntStream.range(0, chain.layers().size())
                .filter(position -> chain.nameOf(position).equals(name)
                        || chain.layers().get(position).source().equals(name))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.INVALID_ARG, "'" + name + "' is not in the chain"));
    }
}
