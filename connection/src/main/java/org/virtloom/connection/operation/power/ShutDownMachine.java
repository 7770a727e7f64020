package org.virtloom.connection.operation.power;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * Asks a guest to shut down and waits until it has. Starting it again then applies the changes that a reboot does not.
 * It never forces a guest off.
 */
public record ShutDownMachine(Host host, Domain machine, boolean startAgain) implements Operation<Domain, Done> {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final Duration POLL = Duration.ofMillis(500);

    /** Why the machine cannot be shut down and started again. A transient machine would be gone once it is off. */
    public static Optional<LifecycleAction.Obstacle> obstacle(Domain machine) {
        return LifecycleAction.SHUT_DOWN
                .obstacle(machine)
                .or(() -> Optional.of(LifecycleAction.Obstacle.TRANSIENT).filter(unused -> !machine.persistent()));
    }

    @Override
    public Job.Description description() {
        String shutDown = LifecycleAction.SHUT_DOWN.virshCommand(host.uri(), machine);
        if (!startAgain) {
            return Job.Description.onMachine(
                    machine, Text.named("lifecycle.job", LifecycleAction.SHUT_DOWN, machine.name()), shutDown);
        }
        String waiting = "while " + VirshCommand.on(host.uri(), machine, List.of("domid"))
                + " | grep -q '[0-9]'; do sleep 1; done";
        return Job.Description.onMachine(
                machine,
                Text.of("lifecycle.restart.job", machine.name()),
                String.join("\n", shutDown, waiting, LifecycleAction.START.virshCommand(host.uri(), machine)));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        return Checked.of(
                now,
                obstacle(now).map(obstacle -> obstacle.blocker(now)).stream().toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain running) {
        Text notStarted = startAgain ? Text.of("lifecycle.restart.notStarted") : Text.NONE;
        new Lifecycle(steps.driver())
                .perform(LifecycleAction.SHUT_DOWN, running)
                .join();
        Text asked = Text.sentences(Text.of("lifecycle.restart.asked", machine.name()), notStarted);
        steps.keep(asked);
        steps.offerCancel("cancel-shutdown");
        steps.job().setQuitWarning(startAgain ? Text.of("lifecycle.restart.quit", machine.name()) : Text.NONE);
        steps.job().setNote(Text.of("lifecycle.restart.waiting"));
        Domain now = awaitEnd(steps, running);
        steps.job().setActions(List.of());
        if (steps.job().isCancelled()) {
            return Outcome.of(
                    Outcome.Kind.PARTLY_DONE,
                    now.state().isActive()
                            ? asked
                            : Text.sentences(Text.of("lifecycle.restart.isOff", machine.name()), notStarted));
        }
        if (now.isSameRunAs(running)) {
            return late(notStarted);
        }
        if (now.state().isActive()) {
            return Outcome.of(
                    startAgain ? Outcome.Kind.SUCCEEDED : Outcome.Kind.PARTLY_DONE,
                    Text.of("lifecycle.restart.overtaken"));
        }
        // After a migration it runs elsewhere, and must not run here too.
        if (now.managedSave() || now.status().reason() == StateReason.MIGRATED) {
            return Outcome.of(Outcome.Kind.PARTLY_DONE, Text.of("lifecycle.restart.leftAlone", machine.name()));
        }
        Text isOff = Text.of("lifecycle.restart.isOff", machine.name());
        if (!startAgain) {
            return Outcome.succeeded(isOff);
        }
        steps.keep(isOff);
        steps.job().setNote(Text.NONE);
        Outcome<Done> started = new Starting(steps, host, now).start();
        return started.isSuccess()
                ? Outcome.succeeded(Text.of("lifecycle.restart.done"))
                : Outcome.<Done>of(
                                Outcome.Kind.PARTLY_DONE,
                                new Failure(Text.sentences(isOff, started.text()), started.detail()))
                        .withFindings(started.findings());
    }

    private Domain awaitEnd(Steps steps, Domain running) {
        long since = steps.scheduler().nanos();
        Domain now;
        do {
            steps.pause(POLL);
            now = steps.machine(machine);
        } while (now.isSameRunAs(running)
                && !steps.job().isCancelled()
                && steps.scheduler().since(since).compareTo(PATIENCE) < 0);
        return now;
    }

    private Outcome<Done> late(Text notStarted) {
        Text late = Text.of("lifecycle.restart.late", machine.name(), PATIENCE.toMinutes());
        return Outcome.<Done>of(Outcome.Kind.PARTLY_DONE, Text.sentences(late, notStarted))
                .withFindings(
                        startAgain
                                ? List.of(Finding.of("still-running", Verdict.BLOCKER, late)
                                        .fixedBy(Fix.Change.FORCE_OFF.of()))
                                : List.of());
    }
}
