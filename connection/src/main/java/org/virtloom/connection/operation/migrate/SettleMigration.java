package org.virtloom.connection.operation.migrate;

import java.util.Optional;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Asks both hosts again where a guest is, and finishes what its migration had to leave undone. */
public final class SettleMigration implements Operation<Done, MigrationResult> {
    private final Host host;
    private final Domain machine;
    private final Conclusion conclusion;

    SettleMigration(Host host, Domain machine, Conclusion conclusion) {
        this.host = host;
        this.machine = machine;
        this.conclusion = conclusion;
    }

    @Override
    public Host host() {
        return host;
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("migration.settle", machine.name()), "");
    }

    /** There is nothing to check first: each step is taken only when both hosts show that it is safe. */
    @Override
    public Checked<Done> inspect(Steps steps) {
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<MigrationResult> perform(Steps steps, Done plan) {
        steps.beginChanging();
        return conclusion.reach(steps, Optional.empty());
    }
}
