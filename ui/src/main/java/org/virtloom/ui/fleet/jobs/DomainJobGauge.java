package org.virtloom.ui.fleet.jobs;

import java.util.List;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.power.AbortDomainJob;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;

/**
 * Puts the progress of a machine's save, dump or other libvirt job on a {@link Job}, with the button that aborts it.
 */
public final class DomainJobGauge {
    private final MachineViewModel machine;
    private final Job<?> job;
    private final ProgressMeter meter = new ProgressMeter();
    private volatile boolean aborted;

    public DomainJobGauge(MachineViewModel machine, Job<?> job) {
        this.machine = machine;
        this.job = job;
        offerAbort(Text.NONE);
    }

    public void show(DomainJob reading) {
        if (!reading.canBeAborted()
                && job.actions().stream().anyMatch(action -> action.obstacle().isEmpty())) {
            offerAbort(Text.of("domainjobs.unabortable"));
        }
        job.setProgress(reading.data().map(data -> meter.read(reading.elapsedMillis(), data.done(), data.total())));
    }

    /** Whether the user asked for the job's end, and the host has not refused. */
    public boolean wasAborted() {
        return aborted;
    }

    private void offerAbort(Text obstacle) {
        if (!machine.host().isReadOnly()) {
            job.setActions(List.of(new Job.Action("abort-job", Text.of("common.cancel"), obstacle, this::abort)));
        }
    }

    private void abort() {
        aborted = true;
        offerAbort(Text.of("domainjobs.aborting"));
        job.setNote(Text.of("domainjobs.aborting"));
        Futures.whenDone(
                new AbortDomainJob(machine.connection(), machine.domain())
                        .run(Accepted.NONE)
                        .outcome(),
                Runnable::run,
                outcome -> {
                    if (outcome.is(Outcome.Kind.FAILED)) {
                        aborted = false;
                        offerAbort(Text.NONE);
                        job.setNote(Text.of("domainjobs.refused", outcome.text()));
                    }
                },
                never -> {});
    }
}
