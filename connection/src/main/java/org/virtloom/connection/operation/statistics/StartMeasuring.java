package org.virtloom.connection.operation.statistics;

import java.util.List;
import org.virtloom.connection.api.domain.DetailStatistics;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Makes the host start an optional measurement of a running machine. */
public record StartMeasuring(Host host, Domain machine, Figure figure) implements Operation<Domain, Done> {

    private static final int DIRTY_RATE_SECONDS = 2;
    private static final int MEMORY_REPORT_SECONDS = 2;

    /** What is measured. */
    public enum Figure {
        /** One measurement of how fast the guest changes its memory. */
        DIRTY_RATE,
        /** The guest's own reports of its memory use, until it stops. */
        GUEST_MEMORY
    }

    @Override
    public Job.Description description() {
        return figure == Figure.DIRTY_RATE
                ? describe(
                        Text.of("performance.measureJob", machine.name()),
                        "domdirtyrate-calc",
                        "--seconds",
                        Integer.toString(DIRTY_RATE_SECONDS))
                : describe(
                        Text.of("performance.askGuestJob", machine.name()),
                        "dommemstat",
                        "--period",
                        Integer.toString(MEMORY_REPORT_SECONDS),
                        "--live");
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(now.state().isActive(), "wrong-state", Text.of("performance.notRunning"));
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        if (figure == Figure.DIRTY_RATE) {
            new DetailStatistics(steps.driver())
                    .measureDirtyRate(now, DIRTY_RATE_SECONDS)
                    .join();
            return Outcome.succeeded(Text.of("performance.measureDone", DIRTY_RATE_SECONDS));
        }
        new Statistics(steps.driver())
                .startMemoryReports(now, MEMORY_REPORT_SECONDS)
                .join();
        return Outcome.succeeded(Text.of("performance.askGuestDone"));
    }

    private Job.Description describe(Text title, String... command) {
        return Job.Description.onMachine(machine, title, VirshCommand.on(host.uri(), machine, List.of(command)));
    }
}
