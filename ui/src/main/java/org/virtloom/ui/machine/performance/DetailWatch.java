package org.virtloom.ui.machine.performance;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.virtloom.connection.api.domain.DetailStatistics;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.stats.DirtyRate;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Sampler;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;

/** Reads one machine's detailed figures on request, and keeps their history apart from the one every machine has. */
final class DetailWatch {
    // The host counts CPU time in steps of 10 ms, which would show in a rate over less than this.
    private static final long SHORTEST_PAUSE_NANOS = Duration.ofMillis(500).toNanos();

    final MachineViewModel machine;
    final History history = new History();

    private final Executor ui;
    private final Runnable changed;
    private Stint stint = new Stint(-1);

    /** An unbroken series of readings. An answer that comes after its end is dropped. */
    private static final class Stint {
        final int domainId;
        final Sampler sampler = new Sampler();
        Sample latest = Sample.NONE;
        DirtyRate dirtyRate = DirtyRate.Missing.NOT_REPORTED;
        Optional<Failure> problem = Optional.empty();
        Optional<Failure> hostCpuProblem = Optional.empty();
        int readings;
        long askedNanos = System.nanoTime() - SHORTEST_PAUSE_NANOS;
        boolean asking;

        Stint(int domainId) {
            this.domainId = domainId;
        }
    }

    DetailWatch(MachineViewModel machine, Executor ui, Runnable changed) {
        this.machine = machine;
        this.ui = ui;
        this.changed = changed;
    }

    /** Does nothing while the last reading is unanswered or fresh. */
    void read() {
        Domain domain = machine.domain();
        if (stint.domainId != domain.id()) {
            begin(domain.id());
        }
        Stint asked = stint;
        if (asked.asking || System.nanoTime() - asked.askedNanos < SHORTEST_PAUSE_NANOS) {
            return;
        }
        asked.asking = true;
        asked.askedNanos = System.nanoTime();
        // Each refusal is a line in the daemon's log, so a host that refused is not asked again.
        boolean withHostCpus = asked.hostCpuProblem.isEmpty();
        Futures.whenDone(
                machine.host().withDriver(driver -> new DetailStatistics(driver).read(domain, withHostCpus)),
                ui,
                details -> answered(asked, () -> record(details)),
                failure -> answered(asked, () -> fail(failure)));
    }

    /** Ends the lines until the next reading. */
    void pause() {
        begin(-1);
    }

    Sample latest() {
        return stint.latest;
    }

    DirtyRate dirtyRate() {
        return stint.dirtyRate;
    }

    /** Why the last reading failed. */
    Optional<Failure> problem() {
        return stint.problem;
    }

    Optional<Failure> hostCpuProblem() {
        return stint.hostCpuProblem;
    }

    /** Rates need two readings; a figure that is missing after them is one the host does not give. */
    boolean hasSettled() {
        return stint.readings >= 2;
    }

    private void begin(int domainId) {
        history.interrupt();
        stint = new Stint(domainId);
    }

    private void answered(Stint asked, Runnable outcome) {
        if (asked.equals(stint)) {
            stint.asking = false;
            outcome.run();
            changed.run();
        }
    }

    private void record(DetailStatistics.Details details) {
        stint.readings++;
        stint.problem = Optional.empty();
        stint.latest = stint.sampler.next(details.reading(), System.currentTimeMillis(), 0);
        history.add(stint.latest);
        // A machine that is busy with a job leaves the dirty rate out for a moment.
        if (details.dirtyRate() != DirtyRate.Missing.NOT_REPORTED) {
            stint.dirtyRate = details.dirtyRate();
        }
        details.hostCpuRefusal().ifPresent(refusal -> {
            Failure problem = Failures.of(refusal);
            stint.hostCpuProblem = Optional.of(
                    refusal.isUnsupported() || refusal.is(ErrorCode.OPERATION_INVALID)
                            ? new Failure(Text.of("performance.noHostCpus"), problem.detail())
                            : problem);
        });
    }

    private void fail(Throwable failure) {
        history.interrupt();
        stint.latest = Sample.NONE;
        stint.problem = Optional.of(Failures.of(failure));
    }
}
