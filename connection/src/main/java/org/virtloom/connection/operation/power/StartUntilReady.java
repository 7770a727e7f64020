package org.virtloom.connection.operation.power;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Durations;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * Starts a machine, and waits until it is ready for the machines that depend on it. A machine that already runs is only
 * checked.
 *
 * @param agentLimit how long to wait for the guest agent of a machine that has a channel for one; empty for not at all
 * @param delay how long to wait after the start where no agent is waited for
 */
public record StartUntilReady(Host host, Domain machine, Optional<Duration> agentLimit, Duration delay)
        implements Operation<Domain, Done> {
    private static final Duration POLL = Duration.ofSeconds(1);

    /** A machine that is paused, asleep or crashed cannot be started, and is not ready either. */
    public static Text obstacle(Domain machine) {
        return machine.state().isActive() && !machine.state().isExecuting()
                ? Text.of("order.cannotStart", machine.name(), machine.state().words())
                : Text.NONE;
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.named("lifecycle.job", LifecycleAction.START, machine.name()),
                LifecycleAction.START.virshCommand(host.uri(), machine));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.requireNo("not-running", obstacle(now));
        return Checked.of(now, List.of());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain before) {
        boolean starts = !before.state().isActive();
        if (starts) {
            steps.begin(Text.of("order.starting"));
            Outcome<Done> started = new Starting(steps, host, before).start();
            if (!started.isSuccess()) {
                return started;
            }
            steps.keep(Text.of("order.started", machine.name()));
        }
        boolean byAgent = agentLimit.isPresent() && agent(steps) != DomainOutline.Agent.NO_CHANNEL;
        if (!byAgent && !starts) {
            return Outcome.succeeded(Text.of("order.alreadyRuns"));
        }
        return await(steps, byAgent, starts ? Outcome.Kind.PARTLY_DONE : Outcome.Kind.FAILED);
    }

    private Outcome<Done> await(Steps steps, boolean byAgent, Outcome.Kind ifNotReady) {
        Duration limit = byAgent ? agentLimit.orElseThrow() : delay;
        long since = steps.scheduler().nanos();
        while (true) {
            Domain now = steps.machine(machine);
            if (!now.state().isExecuting()) {
                return Outcome.of(
                        ifNotReady,
                        Text.of("order.stopped", machine.name(), now.state().words()));
            }
            // libvirt logs an error for each question to an agent that is not connected.
            if (byAgent
                    && agent(steps) == DomainOutline.Agent.CONNECTED
                    && new GuestAgent(steps.driver()).answers(now).join()) {
                return Outcome.succeeded(Text.of("order.agentAnswers"));
            }
            Duration waited = steps.scheduler().since(since);
            if (waited.compareTo(limit) >= 0) {
                return byAgent
                        ? Outcome.of(ifNotReady, Text.of("order.agentSilent", machine.name(), Durations.words(limit)))
                        : Outcome.succeeded(Text.of("order.runs"));
            }
            Text left = Durations.words(limit.minusSeconds(waited.toSeconds()));
            steps.begin(byAgent ? Text.of("order.waitingForAgent", left) : Text.of("order.waitingForDelay", left));
            steps.pause(POLL);
        }
    }

    private DomainOutline.Agent agent(Steps steps) {
        return DomainOutline.of(XmlParser.parseTrusted(steps.call(new DomainGetXml(Refs.to(machine), 0))))
                .agent();
    }
}
