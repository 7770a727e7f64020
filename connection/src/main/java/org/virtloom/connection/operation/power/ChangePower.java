package org.virtloom.connection.operation.power;

import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Starts, stops, pauses or saves a machine, or says whether it starts with its host. */
public record ChangePower(Host host, Domain machine, LifecycleAction action) implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine, Text.named("lifecycle.job", action, machine.name()), action.virshCommand(host.uri(), machine));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        return Checked.of(
                now,
                action.obstacle(now).map(obstacle -> obstacle.blocker(now)).stream()
                        .toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        if (action == LifecycleAction.START) {
            return new Starting(steps, now).start();
        }
        new Lifecycle(steps.driver()).perform(action, now).join();
        return Outcome.succeeded(Text.named("lifecycle.done", action));
    }
}
