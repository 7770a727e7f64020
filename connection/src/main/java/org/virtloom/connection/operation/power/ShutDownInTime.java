package org.virtloom.connection.operation.power;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Durations;
import org.virtloom.model.text.Text;

/**
 * Asks a guest to shut down, and waits until it is off. It succeeds only if the machine is then off, also one that was
 * off already.
 *
 * @param force whether a guest that still runs at the limit is forced off
 */
public record ShutDownInTime(Host host, Domain machine, Duration limit, boolean force)
        implements Operation<Domain, Done> {
    private static final Duration POLL = Duration.ofMillis(500);

    /**
     * Why a machine in this state cannot be asked to shut down; empty if it can, or is already off or shutting down.
     */
    public static Text obstacle(Domain machine) {
        DomainState state = machine.state();
        return state.isActive() && !state.isExecuting() && state != DomainState.SHUTTING_DOWN
                ? Text.of("order.cannotAsk", machine.name(), state.words())
                : Text.NONE;
    }

    @Override
    public Job.Description description() {
        String running = VirshCommand.on(host.uri(), machine, List.of("domid")) + " | grep -q '[0-9]'";
        String commands = String.join(
                "\n",
                LifecycleAction.SHUT_DOWN.virshCommand(host.uri(), machine),
                "for second in $(seq " + limit.toSeconds() + "); do " + running + " || break; sleep 1; done");
        return Job.Description.onMachine(
                machine,
                Text.named("lifecycle.job", LifecycleAction.SHUT_DOWN, machine.name()),
                force
                        ? commands + "\n" + running + " && "
                                + LifecycleAction.FORCE_OFF.virshCommand(host.uri(), machine)
                        : commands);
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.requireNo("not-running", obstacle(now));
        return Checked.of(now, List.of());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain running) {
        if (!running.state().isActive()) {
            return Outcome.succeeded(Text.of("order.alreadyOff"));
        }
        long since = steps.scheduler().nanos();
        ask(steps, running);
        steps.keep(Text.of("lifecycle.restart.asked", machine.name()));
        Optional<Domain> now = active(steps);
        while (isSameRun(now, running) && steps.scheduler().since(since).compareTo(limit) < 0) {
            Text left = Durations.words(
                    limit.minusSeconds(steps.scheduler().since(since).toSeconds()));
            steps.begin(force ? Text.of("order.waitingToForce", left) : Text.of("order.waitingForOff", left));
            steps.pause(POLL);
            now = active(steps);
        }
        if (now.isEmpty()) {
            return Outcome.succeeded(Text.of("order.off"));
        }
        if (!isSameRun(now, running)) {
            return Outcome.of(Outcome.Kind.PARTLY_DONE, Text.of("order.startedAgain", machine.name()));
        }
        if (!force) {
            return Outcome.of(
                    Outcome.Kind.PARTLY_DONE, Text.of("order.stillRuns", machine.name(), Durations.words(limit)));
        }
        steps.begin(Text.of("order.forcing"));
        return send(steps, LifecycleAction.FORCE_OFF, running)
                ? Outcome.succeeded(Text.of("order.forced", Durations.words(limit)))
                : Outcome.succeeded(Text.of("order.off"));
    }

    private void ask(Steps steps, Domain running) {
        try {
            if (running.state() != DomainState.SHUTTING_DOWN) {
                send(steps, LifecycleAction.SHUT_DOWN, running);
            }
        } catch (RuntimeException thrown) {
            // A hung guest cannot even receive the request. Forcing off is meant for that case, so continue.
            if (!(force
                    && Futures.unwrap(thrown) instanceof LibvirtException refusal
                    && refusal.is(
                            ErrorCode.OPERATION_TIMEOUT,
                            ErrorCode.AGENT_UNRESPONSIVE,
                            ErrorCode.AGENT_COMMAND_TIMEOUT))) {
                throw thrown;
            }
        }
    }

    /** False if the host refused because the machine went off just before. */
    private boolean send(Steps steps, LifecycleAction action, Domain running) {
        try {
            new Lifecycle(steps.driver()).perform(action, running).join();
            return true;
        } catch (RuntimeException thrown) {
            if (Futures.unwrap(thrown) instanceof LibvirtException
                    && active(steps).isEmpty()) {
                return false;
            }
            throw thrown;
        }
    }

    /** Empty once it is off. A transient machine is then gone. */
    private Optional<Domain> active(Steps steps) {
        return new Domains(steps.driver())
                .read(machine.uuid())
                .join()
                .filter(now -> now.state().isActive());
    }

    private static boolean isSameRun(Optional<Domain> now, Domain before) {
        return now.filter(domain -> domain.isSameRunAs(before)).isPresent();
    }
}
