package org.virtloom.ui.machine.guest;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.guest.TellAgent;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;

/** The information from the selected machine's guest agent, and the commands for it. */
public final class GuestViewModel {
    /** Something that stands out above the facts. */
    record Warning(Tone tone, String text, String detail) {}

    private final Selection selection;
    private final JobsViewModel jobs;
    private final Prompts prompts;
    private final Signal changed = new Signal();
    private final GuestReader reader;
    private final Subscription subscription;

    public GuestViewModel(Selection selection, JobsViewModel jobs, Prompts prompts) {
        this.selection = selection;
        this.jobs = jobs;
        this.prompts = prompts;
        reader = new GuestReader(selection, jobs.ui(), changed::fire);
        subscription = selection
                .changed()
                .listen(reader::followSelection)
                .and(jobs.changed().listen(changed::fire));
        reader.followSelection();
    }

    public Command command(AgentAction action) {
        // Thawing is always allowed, whoever froze the guest and whatever is blocked by the freeze.
        return new Command(
                Words.of(action).replace('_', '-'),
                Messages.of("guest.action", action),
                obstacle(action == AgentAction.THAW ? AgentObstacles::of : this::obstacleToWork),
                () -> selection.get().ifPresent(machine -> perform(action, machine)));
    }

    public Command setPassword() {
        return new Command(
                "set-password",
                Messages.get("guest.password.action"),
                obstacle(this::obstacleToWork),
                () -> selection
                        .get()
                        .ifPresent(machine -> prompts.fill(PasswordForm.of(
                                machine,
                                reader.report().flatMap(GuestReport::users).orElse(List.of()),
                                jobs))));
    }

    public Command sshKeys() {
        return new Command(
                "ssh-keys",
                Messages.get("guest.keys.action"),
                obstacle(this::obstacleToWork),
                () -> selection
                        .get()
                        .ifPresent(machine -> new SshKeyForms(machine, jobs, prompts)
                                .open(reader.report()
                                        .flatMap(GuestReport::users)
                                        .orElse(List.of()))));
    }

    /** Why the agent can do no work for a machine now; empty when it can. */
    public String obstacleToWork(MachineViewModel machine) {
        if (!AgentObstacles.of(machine).isEmpty()) {
            return AgentObstacles.of(machine);
        }
        if (reader.isKnownFrozen()) {
            return Messages.get("guest.obstacle.frozen");
        }
        return jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "";
    }

    /** Recomputes an obstacle whenever the selection, the jobs or the agent's report change. */
    public ObservableValue<String> obstacle(Function<MachineViewModel, String> ofMachine) {
        return derive(() -> selection.obstacle(ofMachine));
    }

    /** The guest's operating system as the agent reports it; empty until it has answered. */
    public ObservableValue<String> system() {
        return derive(() -> reader.report().map(GuestReport::system).orElse(""));
    }

    /** Whether the agent has answered lately, so that another question is unlikely to hang. */
    public boolean isAnswering() {
        return reader.problem().isEmpty()
                && reader.report().filter(report -> !report.isEmpty()).isPresent();
    }

    public void dispose() {
        subscription.unsubscribe();
        reader.setInView(false);
    }

    Command refresh() {
        return new Command(
                "refresh-guest", Messages.get("guest.refresh"), obstacle(AgentObstacles::of), reader::refresh);
    }

    void setInView(boolean inView) {
        reader.setInView(inView);
    }

    ObservableValue<Boolean> hasAgent() {
        return derive(reader::hasAgent);
    }

    /** Why there are no facts yet; empty when there are, or when a warning says why. */
    ObservableValue<String> absence() {
        return derive(() -> {
            if (!reader.hasAgent()) {
                return selection.get().map(AgentObstacles::explain).orElse("");
            }
            return reader.awaitsFirstReport() ? Messages.get("guest.asking") : "";
        });
    }

    ObservableValue<Optional<Warning>> warning() {
        // Newer agents give the same error for a frozen guest as for a blocked command.
        return derive(() -> reader.problem()
                .map(problem -> new Warning(Tone.BAD, problem.cause().toString(), problem.detail()))
                .or(() -> reader.report()
                        .filter(GuestReport::isEmpty)
                        .map(report -> new Warning(
                                Tone.WARNING,
                                report.frozen() ? Messages.get("guest.frozen") : Messages.get("guest.refusesAll"),
                                ""))));
    }

    ObservableValue<List<GuestText.Fact>> facts() {
        return derive(() -> reader.report().map(GuestText::facts).orElse(List.of()));
    }

    ObservableValue<List<GuestReport.FileSystem>> fileSystems() {
        return derive(() -> reader.report().flatMap(GuestReport::fileSystems).orElse(List.of()));
    }

    private void perform(AgentAction action, MachineViewModel machine) {
        Futures.afterwards(
                jobs.run(machine, new TellAgent(machine.connection(), machine.domain(), action)),
                Runnable::run,
                reader::refresh);
    }

    private <T> ObservableValue<T> derive(Supplier<T> value) {
        return changed.changes().map(unused -> value.get());
    }
}
