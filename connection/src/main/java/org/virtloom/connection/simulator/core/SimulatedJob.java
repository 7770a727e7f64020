package org.virtloom.connection.simulator.core;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainGetControlInfo;
import org.virtloom.connection.calls.DomainGetJobStats;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.JobCompletedEvent;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/**
 * A domain's one running job. The faults {@code NAME} and {@code NAME-stall} make it fail, or stand still until it is
 * aborted, at their percentage.
 */
public final class SimulatedJob {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final long PAGE_SIZE = 4096;
    private static final long DOWNTIME_MILLIS = 42;
    private static final long NANOS_A_PASS = 300_000_000;

    /** Called once, when the domain is free for another job. The message is empty unless the job failed. */
    public interface Ending {
        void ended(DomainJob.Type how, String message);
    }

    /** What there is to do, and how long that takes. */
    public record Work(DomainJob.Operation operation, String faultName, long bytes, double seconds) {}

    private static final class Slot {
        Optional<SimulatedJob> running = Optional.empty();
        DomainJob completed = DomainJob.NONE;
    }

    private final SimulatedHost host;
    private final SimulatedDomain domain;
    private final DomainRef run;
    private final DomainJob.Operation operation;
    private final Ending ending;
    private final Transfer transfer;
    private final boolean stalls;
    private final long startNanos;
    private long stalledNanos;

    private SimulatedJob(SimulatedHost host, SimulatedDomain domain, Work work, Ending ending) {
        this.host = host;
        this.domain = domain;
        this.ending = ending;
        startNanos = host.clock.nanos();
        run = domain.ref();
        operation = work.operation;
        Optional<Faults.Fault> fault = domain.faults.take(work.faultName);
        Optional<Faults.Fault> stall =
                fault.isPresent() ? Optional.empty() : domain.faults.take(work.faultName + "-stall");
        stalls = stall.isPresent();
        transfer = new Transfer(host.clock, work.bytes, 0, fault.or(() -> stall)).taking(work.seconds);
    }

    public static void register(Handlers handlers) {
        handlers.on(DomainGetControlInfo.class, (host, call) -> {
            host.activeDomain(call.domain());
            return new DomainGetControlInfo.Reply(JobFlags.CONTROL_OK, 0);
        });
        handlers.on(DomainGetJobStats.class, (host, call) -> {
            DomainJob job = (call.flags() & JobFlags.STATS_COMPLETED) == 0
                    ? of(host.activeDomain(call.domain()))
                            .map(running -> running.stats(DomainJob.Type.UNBOUNDED, ""))
                            .orElse(DomainJob.NONE)
                    : completed(slot(host.domain(call.domain())), call.flags());
            return new DomainGetJobStats.Reply(job.type().code(), job.stats());
        });
        handlers.onCommand(DomainAbortJob.class, (host, call) -> {
            SimulatedJob job = of(host.activeDomain(call.domain()))
                    .orElseThrow(() -> new LibvirtException(ErrorCode.OPERATION_INVALID, "the domain has no job"));
            Rules.require(job.operation != DomainJob.Operation.DUMP, "a dump of memory only cannot be aborted");
            job.domain.faults.strike("abort");
            job.end(DomainJob.Type.CANCELLED, "");
        });
    }

    public static SimulatedJob start(SimulatedHost host, SimulatedDomain domain, Work work, Ending ending) {
        requireNone(domain);
        SimulatedJob job = new SimulatedJob(host, domain, work, ending);
        slot(domain).running = Optional.of(job);
        host.worker.after(TICK, job::tick);
        return job;
    }

    public static Optional<SimulatedJob> of(SimulatedDomain domain) {
        return slot(domain).running;
    }

    /** A daemon would wait for the other job for half a minute, and then refuse like this. */
    public static void requireNone(SimulatedDomain domain) {
        Rules.require(of(domain).isEmpty(), ErrorCode.OPERATION_TIMEOUT, "another job holds the domain");
    }

    /** Leaves the statistics of a migration that has arrived. */
    public static void noteArrival(SimulatedDomain domain) {
        slot(domain).completed = new DomainJob(
                DomainJob.Type.COMPLETED, new TypedParams(Map.of("downtime", new TypedValue.Uint64(DOWNTIME_MILLIS))));
    }

    public void setLimit(long bytesPerSecond) {
        transfer.setLimit(bytesPerSecond);
    }

    /** Lets a migration that does not converge finish. */
    public void unstall() {
        if (stalls) {
            transfer.dropFault();
        }
    }

    public void end(DomainJob.Type how, String message) {
        Slot slot = slot(domain);
        slot.running = Optional.empty();
        // As in libvirt: only a backup reports a failure, and a dump reports nothing.
        if (operation == DomainJob.Operation.BACKUP
                || (how == DomainJob.Type.COMPLETED && operation != DomainJob.Operation.DUMP)) {
            slot.completed = stats(how, message);
            host.emit(new JobCompletedEvent(domain.ref(), slot.completed.stats()));
        }
        ending.ended(how, message);
    }

    private void tick() {
        if (!of(domain).equals(Optional.of(this))) {
            return;
        }
        if (operation == DomainJob.Operation.MIGRATION_OUT && domain.status().reason() == StateReason.USER) {
            unstall();
        }
        stalledNanos += transfer.failure().isPresent() ? TICK.toNanos() : 0;
        Optional<String> failure = transfer.failure().filter(message -> !stalls);
        if (domain.ref().id() != run.id()) {
            end(DomainJob.Type.CANCELLED, "");
        } else if (failure.isPresent()) {
            end(DomainJob.Type.FAILED, failure.get());
        } else if (transfer.isComplete()) {
            end(DomainJob.Type.COMPLETED, "");
        } else {
            host.worker.after(TICK, this::tick);
        }
    }

    private DomainJob stats(DomainJob.Type type, String message) {
        boolean backup = operation == DomainJob.Operation.BACKUP;
        long done = transfer.done();
        Map<String, TypedValue> values = new LinkedHashMap<>();
        values.put("operation", new TypedValue.Int32(operation.code()));
        values.put(
                "time_elapsed",
                new TypedValue.Uint64(host.clock.since(startNanos).toMillis()));
        List<String> kinds = switch (operation) {
            case BACKUP -> List.of("disk");
            case DUMP -> List.of("memory");
            default -> List.of("data", "memory");
        };
        for (String kind : kinds) {
            values.put(kind + "_total", new TypedValue.Uint64(transfer.total()));
            values.put(kind + "_processed", new TypedValue.Uint64(done));
            values.put(kind + "_remaining", new TypedValue.Uint64(transfer.total() - done));
        }
        if (!backup) {
            values.put("memory_bps", new TypedValue.Uint64((long) transfer.bytesPerSecond()));
            values.put("memory_page_size", new TypedValue.Uint64(PAGE_SIZE));
        } else if (type != DomainJob.Type.UNBOUNDED) {
            values.put("success", new TypedValue.Flag(type == DomainJob.Type.COMPLETED));
        }
        if (operation == DomainJob.Operation.MIGRATION_OUT) {
            // A stalled migration keeps sending the memory that the guest keeps changing.
            double rate = transfer.bytesPerSecond();
            values.put("data_processed", new TypedValue.Uint64(done + (long) (rate * stalledNanos / 1e9)));
            values.put("memory_iteration", new TypedValue.Uint64(1 + stalledNanos / NANOS_A_PASS));
            values.put("memory_dirty_rate", new TypedValue.Uint64((long)
                    (rate * (transfer.failure().isPresent() ? 1.05 : 0.1) / PAGE_SIZE)));
        }
        if (!message.isEmpty()) {
            values.put("errmsg", new TypedValue.Text(message));
        }
        return new DomainJob(type, new TypedParams(values));
    }

    private static DomainJob completed(Slot slot, int flags) {
        DomainJob last = slot.running.isPresent() ? DomainJob.NONE : slot.completed;
        if ((flags & JobFlags.STATS_KEEP_COMPLETED) == 0) {
            slot.completed = DomainJob.NONE;
        }
        return last;
    }

    private static Slot slot(SimulatedDomain domain) {
        return domain.part(Slot.class, Slot::new);
    }
}
