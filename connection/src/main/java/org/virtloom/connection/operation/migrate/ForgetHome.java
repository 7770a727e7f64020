package org.virtloom.connection.operation.migrate;

import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Removes the mark that would move a machine back to its home host after maintenance. */
public record ForgetHome(Host host, Domain machine) implements Operation<MoveMarks, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("migration.forgetHome", machine.name()), "");
    }

    @Override
    public Checked<MoveMarks> inspect(Steps steps) {
        return Checked.of(MoveMarks.in(XmlParser.parseTrusted(
                new Definitions(steps.driver()).saved(Refs.to(machine)).join())));
    }

    @Override
    public Outcome<Done> perform(Steps steps, MoveMarks marks) {
        Arrival.mark(steps.driver(), steps.machine(machine), marks.withoutHome());
        return Outcome.succeeded(Text.of("migration.staysOn", machine.name(), host.name()));
    }
}
