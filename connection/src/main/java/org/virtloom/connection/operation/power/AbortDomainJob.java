package org.virtloom.connection.operation.power;

import java.util.List;
import org.virtloom.connection.api.domain.DomainJobs;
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

/** Asks a machine's save, dump, backup or migration to end, whoever started it. */
public record AbortDomainJob(Host host, Domain machine) implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                        machine,
                        Text.of("domainjobs.abort", machine.name()),
                        VirshCommand.on(host.uri(), machine, List.of("domjobabort")))
                .alongside();
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        return Checked.of(steps.machine(machine));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        new DomainJobs(steps.driver()).abort(now).join();
        return Outcome.succeeded(Text.of("domainjobs.aborting"));
    }
}
