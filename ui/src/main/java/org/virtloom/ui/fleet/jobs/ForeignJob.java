package org.virtloom.ui.fleet.jobs;

import org.virtloom.connection.operation.Job;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;

/** The drawer's row for a domain job that another program started. */
final class ForeignJob implements DomainJobsViewModel.Follower {
    private final MachineViewModel machine;
    private final Job<Done> job;
    private final DomainJobGauge gauge;

    ForeignJob(MachineViewModel machine, DomainJob.Operation operation, JobsViewModel jobs) {
        this.machine = machine;
        job = new Job<>(
                Job.Description.of(
                        Text.named("domainjobs.title", operation, machine.name()),
                        DomainJob.virshCommand(machine.connection().uri(), machine.domain())),
                jobs.scheduler());
        gauge = new DomainJobGauge(machine, job);
        job.trace()
                .follows(
                        operation == DomainJob.Operation.BACKUP
                                ? ExpectedEvents.OF_BACKUP
                                : ExpectedEvents.OF_DOMAIN_JOB);
        jobs.track(machine, job);
    }

    @Override
    public void read(DomainJob reading) {
        gauge.show(reading);
    }

    @Override
    public void ended(DomainJob result) {
        if (result.succeeded()) {
            job.end(Outcome.succeeded(Text.of("domainjobs.done", Units.duration(result.elapsedMillis() / 1000.0))));
        } else if (result.errorMessage().isPresent()) {
            job.end(Outcome.of(
                    Outcome.Kind.FAILED, Text.verbatim(result.errorMessage().get())));
        } else if (!machine.host().is(ConnectionState.CONNECTED)) {
            job.end(Outcome.of(Outcome.Kind.UNKNOWN, Text.of("domainjobs.lost")));
        } else {
            job.end(Outcome.of(
                    Outcome.Kind.CANCELLED,
                    gauge.wasAborted() ? Text.of("common.cancelled") : Text.of("domainjobs.untold")));
        }
    }
}
