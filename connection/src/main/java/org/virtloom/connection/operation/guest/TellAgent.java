package org.virtloom.connection.operation.guest;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Makes a guest's agent set the clock, or trim, freeze or thaw the file systems. */
public record TellAgent(Host host, Domain machine, AgentAction action) implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine, Text.named("guest.job", action, machine.name()), action.virshCommand(host.uri(), machine));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        return whileRunning(steps.machine(machine));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        GuestAgent agent = new GuestAgent(steps.driver());
        CompletableFuture<Text> done = switch (action) {
            case SYNC_CLOCK -> agent.syncClock(now).thenApply(set -> Text.of("guest.done.clock"));
            case TRIM -> agent.trim(now).thenApply(trimmed -> Text.of("guest.done.trim"));
            case FREEZE ->
                agent.freeze(now)
                        .thenApply(count ->
                                count == 0 ? Text.of("guest.done.noneToFreeze") : Text.of("guest.done.freeze", count));
            case THAW ->
                agent.thaw(now)
                        .thenApply(count ->
                                count == 0 ? Text.of("guest.done.noneToThaw") : Text.of("guest.done.thaw", count));
        };
        return Outcome.succeeded(done.join());
    }

    static Checked<Domain> whileRunning(Domain now) {
        return now.state().isExecuting()
                ? Checked.of(now)
                : Checked.blocked(LifecycleAction.Obstacle.NOT_RUNNING.blocker(now));
    }
}
