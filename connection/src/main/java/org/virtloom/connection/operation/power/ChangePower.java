package org.virtloom.connection.operation.power;

import java.util.Optional;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Starts, stops, pauses or saves a machine, or sets its autostart. */
public record ChangePower(Host host, Domain machine, LifecycleAction action) implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine, Text.named("lifecycle.job", action, machine.name()), action.virshCommand(host.uri(), machine));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        Optional<LifecycleAction.Obstacle> obstacle = action.obstacle(now);
        if (obstacle.isEmpty() && action == LifecycleAction.START_WITH_NEW_VARIABLES && !keepsVariables(steps, now)) {
            obstacle = Optional.of(LifecycleAction.Obstacle.NO_UEFI);
        }
        return Checked.of(
                now, obstacle.map(found -> found.blocker(now)).stream().toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        if (action.starts()) {
            return new Starting(steps, host, now).start(action);
        }
        new Lifecycle(steps.driver()).perform(action, now).join();
        return Outcome.succeeded(Text.named("lifecycle.done", action));
    }

    private static boolean keepsVariables(Steps steps, Domain now) {
        return UefiVariables.areKeptBy(
                XmlParser.parseTrusted(steps.call(new DomainGetXml(Refs.to(now), Flags.Xml.INACTIVE))));
    }
}
