package org.virtloom.connection.simulator.block;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.Transfer;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;

/** One simulated block job. It belongs to a run of its domain, and ends with that. */
public final class SimulatedBlockJob {
    private static final Duration STEP = Duration.ofMillis(100);

    private static final class Jobs {
        final Map<String, SimulatedBlockJob> byDisk = new HashMap<>();
    }

    private final SimulatedHost host;
    private final SimulatedDomain domain;
    private final int run;
    private final BlockPlan plan;
    private final SimulatedImages images;
    private final Transfer transfer;
    private boolean ready;

    private SimulatedBlockJob(SimulatedHost host, SimulatedDomain domain, BlockPlan plan, long bandwidth) {
        this.host = host;
        this.domain = domain;
        this.plan = plan;
        run = domain.run().id();
        images = new SimulatedImages(host);
        transfer = new Transfer(
                host.clock,
                plan.read().stream()
                        .mapToLong(image -> images.allocation(image.source()))
                        .sum(),
                bandwidth,
                domain.faults.take(plan.kind() == BlockJob.Kind.ACTIVE_COMMIT ? "commit" : Words.of(plan.kind())));
    }

    static void start(SimulatedHost host, SimulatedDomain domain, BlockPlan plan, long bandwidth) {
        SimulatedBlockJob job = new SimulatedBlockJob(host, domain, plan, bandwidth);
        jobsOf(domain).put(plan.chain().target(), job);
        job.begin();
    }

    static Optional<SimulatedBlockJob> on(SimulatedDomain domain, String disk) {
        return Optional.ofNullable(jobsOf(domain).get(disk));
    }

    public static boolean anyOn(SimulatedDomain domain) {
        return !jobsOf(domain).isEmpty();
    }

    DomainGetBlockJobInfo.Reply info() {
        return new DomainGetBlockJobInfo.Reply(
                true, plan.kind().code(), transfer.limit(), transfer.done(), transfer.total());
    }

    void setBandwidth(long bytesPerSecond) {
        transfer.setLimit(bytesPerSecond);
    }

    void pivot() {
        Rules.require(ready, ErrorCode.BLOCK_COPY_ACTIVE, "the job is not ready for a pivot yet");
        domain.faults.strike("pivot");
        complete();
    }

    void cancel() {
        end(BlockFlags.EVENT_CANCELLED);
    }

    private void begin() {
        if (plan instanceof BlockPlan.Copy) {
            images.create(
                    plan.written(),
                    images.capacity(plan.chain().active().source()),
                    transfer.total(),
                    plan.after().stream().skip(1).findFirst());
        }
        if (plan.kind().needsPivot()) {
            XmlElement mirror = liveDisk().add("mirror");
            mirror.setAttribute("job", Words.of(plan.kind()).replace('_', '-'));
            mirror.add("format").setAttribute("type", plan.written().format());
            Disks.Source.path(plan.written().source()).attributes().forEach(mirror.add("source")::setAttribute);
        }
        host.worker.after(STEP, this::step);
    }

    private void step() {
        if (!on(domain, plan.chain().target()).equals(Optional.of(this))) {
            return;
        }
        if (transfer.failure().isPresent()) {
            end(BlockFlags.EVENT_FAILED);
        } else if (!transfer.isComplete()) {
            host.worker.after(STEP, this::step);
        } else if (plan.kind().needsPivot()) {
            ready = true;
            liveDisk().ensure("mirror").setAttribute("ready", "yes");
            announce(BlockFlags.EVENT_READY);
        } else {
            complete();
        }
    }

    private void complete() {
        List<Disks.Image> after = plan.after();
        Stream.of(domain.xml(false), domain.xml(true))
                .flatMap(xml -> BackingChain.diskElements(xml).stream())
                .filter(disk -> Disks.chain(disk).stream()
                        .findFirst()
                        .map(Disks.Image::source)
                        .equals(Optional.of(plan.chain().active().source())))
                .toList()
                .forEach(disk -> SimulatedImages.setChain(disk, after));
        for (int position = 0; position < after.size(); position++) {
            images.setBacking(
                    after.get(position).source(),
                    after.stream().skip(position + 1L).findFirst());
        }
        end(BlockFlags.EVENT_COMPLETED);
    }

    private void end(int status) {
        liveDisk().removeChildren("mirror");
        jobsOf(domain).remove(plan.chain().target());
        announce(status);
    }

    private void announce(int status) {
        host.emit(new BlockJobEvent(
                domain.ref(), plan.chain().target(), plan.kind().code(), status));
    }

    private XmlElement liveDisk() {
        return SimulatedDevices.disk(domain.xml(false), plan.chain().target());
    }

    private static Map<String, SimulatedBlockJob> jobsOf(SimulatedDomain domain) {
        Map<String, SimulatedBlockJob> jobs = domain.part(Jobs.class, Jobs::new).byDisk;
        jobs.values()
                .removeIf(job -> !domain.isActive()
                        || job.run != domain.run().id()
                        || BackingChain.find(domain.xml(false), job.plan.chain().target())
                                .isEmpty());
        return jobs;
    }
}
