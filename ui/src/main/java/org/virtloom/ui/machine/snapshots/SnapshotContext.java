package org.virtloom.ui.machine.snapshots;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/**
 * What the forms about one machine's snapshots share.
 *
 * @param advice as it was when the form was opened
 * @param afterwards runs when a job has ended, whether or not it succeeded
 */
record SnapshotContext(JobsViewModel jobs, MachineViewModel machine, SnapshotAdvice advice, Runnable afterwards) {
    Host host() {
        return machine.connection();
    }

    SnapshotRules rules() {
        return new SnapshotRules(machine.domain(), advice);
    }

    CompletableFuture<Outcome<Done>> run(Operation<?, Done> operation) {
        return reloading(jobs.outcomeOf(jobs.runFromForm(machine, operation, Accepted.NONE)));
    }

    CompletableFuture<Outcome<Done>> reloading(CompletableFuture<Outcome<Done>> work) {
        return work.whenComplete((outcome, never) -> afterwards.run());
    }
}
