package org.virtloom.connection.operation.create;

import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.Step;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * Creates a machine from a blueprint, and returns its UUID. After a failure or a cancel it undoes each of its own
 * steps, and nothing else.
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
        Provisioning work = new Provisioning(steps, host, blueprint);
        work.requireNewIdentity();
        work.requireOriginalUnchanged();
        steps.require(
                start || blueprint.steps(Step.Installer.class).isEmpty(),
                "must-start",
                Text.of("creation.treeMustStart"));
        if (!blueprint.needsSurvey()) {
            return Checked.of(blueprint, advice);
        }
        String usual = UefiVariables.fileOf(XmlParser.parseTrusted(blueprint.xml()))
                        .isEmpty()
                ? new Cloning(steps.driver()).variablesFile(blueprint.xml()).join()
                : "";
        StorageMap storage = new ImageSurvey(steps.driver())
                .wholeHost(Stream.concat(
                                blueprint.images().stream(), Stream.of(usual).filter(path -> !path.isEmpty()))
                        .collect(Collectors.toSet()))
                .join();
        Blueprint own = blueprint.withOwnVariables(usual, storage);
        return Checked.of(
                own,
                Stream.concat(own.conflicts(storage).stream(), advice.stream()).toList());
    }

    @Override
    public Outcome<UUID> perform(Steps steps, Blueprint checked) {
        Provisioning work = new Provisioning(steps, host, checked);
        UUID made = work.make(start);
        Text done = start ? Text.of("creation.started") : Text.of("resources.created");
        return Outcome.succeeded(
                work.downloads().isEmpty() ? done : Text.sentences(done, Text.sentences(work.downloads())), made);
    }
}
