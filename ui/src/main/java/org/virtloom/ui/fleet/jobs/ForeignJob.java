package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;

/** The drawer's row for a domain job that another program started. */
final class ForeignJob implements DomainJobsViewModel.Follower {
    private final MachineViewModel machine;
    private final DomainJobGauge gauge;
    private final CompletableFuture<String> told = new CompletableFuture<>();

    ForeignJob(MachineViewModel machine, DomainJob.Operation operation, MachineJobs jobs) {
        this.machine = machine;
        JobControl control = JobControl.alongside();
        gauge = new DomainJobGauge(machine, jobs.ui(), control);
        jobs.follow(
                machine,
                Messages.of("domainjobs.title", operation, machine.name()),
                uri -> VirshCommand.on(uri, machine.domain(), List.of("domjobinfo")),
                told,
                control);
    }

    @Override
    public void read(DomainJob job) {
        gauge.show(job);
    }

    @Override
    public void ended(DomainJob result) {
        if (result.succeeded()) {
            told.complete(Messages.get("domainjobs.done", Units.duration(result.elapsedMillis() / 1000.0)));
        } else if (result.errorMessage().isPresent()) {
            told.completeExceptionally(
                    new ExplainedException(Text.verbatim(result.errorMessage().get()), ""));
        } else if (!machine.host().is(HostViewModel.State.CONNECTED)) {
            told.completeExceptionally(new CancellationException(Messages.get("domainjobs.lost")));
        } else {
            told.completeExceptionally(new CancellationException(
                    gauge.wasAborted() ? Messages.get("common.cancelled") : Messages.get("domainjobs.untold")));
        }
    }
}
