package org.virtloom.connection.operation.edit;

import java.util.List;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainMetadata;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/**
 * Adds and removes tags in the live and the persistent configuration. Tags that someone else has just added are kept.
 */
public record ChangeTags(Host host, Domain machine, List<String> known, List<String> added, List<String> removed)
        implements Operation<Documents, Done> {

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("fleet.tags.title", machine.name()),
                Tags.command(host.uri(), machine, Tags.changed(known, added, removed)));
    }

    @Override
    public Checked<Documents> inspect(Steps steps) {
        return Checked.of(new Editing(steps.driver()).read(machine, false).join());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Documents now) {
        now.savedXml().ifPresent(xml -> write(steps, xml, Flags.Affect.CONFIG));
        now.liveXml().ifPresent(xml -> write(steps, xml, Flags.Affect.LIVE));
        return Outcome.succeeded(Text.of("fleet.tags.done"));
    }

    private void write(Steps steps, XmlElement document, int affects) {
        List<String> wanted = Tags.changed(Tags.in(document), added, removed);
        if (!wanted.equals(Tags.in(document))) {
            steps.call(new DomainSetMetadata(
                    Refs.to(machine),
                    DomainMetadata.ELEMENT,
                    Tags.toXml(wanted).orElse(null),
                    Tags.PREFIX,
                    Tags.NAMESPACE,
                    affects));
            steps.keep(Text.of("edit.halfway"));
        }
    }
}
