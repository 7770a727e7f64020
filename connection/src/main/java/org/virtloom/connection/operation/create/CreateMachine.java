package org.virtloom.connection.operation.create;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/**
 * Makes a machine from a blueprint, and gives its UUID. After a failure or a cancel it takes back each step that it
 * made, and nothing else.
 *
 * @param advice what the planning has found, such as a system that needs a TPM
 */
public record CreateMachine(Host host, Blueprint blueprint, boolean start, List<Finding> advice)
        implements Operation<Blueprint, UUID> {
    public CreateMachine(Host host, Blueprint blueprint, boolean start) {
        this(host, blueprint, start, List.of());
    }

    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of("creation.job", blueprint.name()),
                VirshCommand.allOnHost(host.uri(), blueprint.commands(start)));
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Blueprint> inspect(Steps steps) {
        Provisioning work = new Provisioning(steps, blueprint);
        work.requireNewIdentity();
        work.requireOriginalUnchanged();
        List<Finding> conflicts = blueprint.needsSurvey()
                ? blueprint.conflicts(new ImageSurvey(steps.driver())
                        .wholeHost(blueprint.images())
                        .join())
                : List.of();
        return Checked.of(
                blueprint, Stream.concat(conflicts.stream(), advice.stream()).toList());
    }

    @Override
    public Outcome<UUID> perform(Steps steps, Blueprint checked) {
        return Outcome.succeeded(
                start ? Text.of("creation.started") : Text.of("resources.created"),
                new Provisioning(steps, checked).make(start));
    }
}
