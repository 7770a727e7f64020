package org.virtloom.ui.machine.performance;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.query.LiveQueries;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.stats.Details;
import org.virtloom.model.stats.DirtyRate;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Sampler;
import org.virtloom.model.text.Failure;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;

/** Reads one machine's detailed figures on request, and keeps their history apart from the one every machine has. */
final class DetailWatch {
    // The host counts CPU time in steps of 10 ms, so a rate over a shorter time than this would be inaccurate.
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);

    final MachineViewModel machine;
    final History history = new History();

    private final Scheduler clock;
    private final Loader<Stint, Details> loader;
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
        Optional<Long> askedNanos = Optional.empty();

        Stint(int domainId) {
            this.domainId = domainId;
        }
    }

    DetailWatch(MachineViewModel machine, Executor ui, Runnable changed) {
        this.machine = machine;
        clock = machine.host().scheduler();
        // Each refusal is a line in the daemon's log, so a host that refused is not asked again.
        loader = new Loader<>(
                ui,
                asked -> machine.host(),
                asked -> LiveQueries.details(machine.domain(), asked.hostCpuProblem.isEmpty(), clock));
        loader.changed().listen(() -> {
            if (loader.value().isPresent() || loader.failure().isPresent()) {
                loader.value().ifPresent(this::record);
                loader.failure().ifPresent(this::fail);
                changed.run();
            }
        });
    }

    /** Does nothing while the last reading is unanswered or fresh. */
    void read() {
        Domain domain = machine.domain();
        if (stint.domainId != domain.id()) {
            begin(domain.id());
        }
        if (!loader.isReading()
                && stint.askedNanos
                        .filter(asked -> clock.since(asked).compareTo(SHORTEST_PAUSE) < 0)
                        .isEmpty()) {
            stint.askedNanos = Optional.of(clock.nanos());
            loader.refresh(Optional.of(stint), true);
        }
    }

    /** Leaves a gap in the chart lines until the next reading. */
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
        loader.setSubject(Optional.empty());
    }

    private void record(Details details) {
        stint.readings++;
        stint.problem = Optional.empty();
        stint.latest = stint.sampler.next(details.reading(), clock.now().toEpochMilli(), 0);
        history.add(stint.latest);
        // A machine that is busy with a job leaves the dirty rate out for a moment.
        if (details.dirtyRate() != DirtyRate.Missing.NOT_REPORTED) {
            stint.dirtyRate = details.dirtyRate();
        }
        stint.hostCpuProblem = stint.hostCpuProblem.or(details::hostCpuRefusal);
    }

    private void fail(Failure failure) {
        history.interrupt();
        stint.latest = Sample.NONE;
        stint.problem = Optional.of(failure);
    }
}
