package org.virtloom.ui.machine.editing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;

/** Opens forms on the selected machine, and carries out their changes as jobs. */
public final class Editor {
    private final ConfigViewModel config;
    private final JobsViewModel jobs;
    private final Notices notices;
    private final Consumer<EditFormViewModel> showForm;
    private boolean opening;

    public Editor(ConfigViewModel config, JobsViewModel jobs, Notices notices, Consumer<EditFormViewModel> showForm) {
        this.config = config;
        this.jobs = jobs;
        this.notices = notices;
        this.showForm = showForm;
    }

    public ConfigViewModel config() {
        return config;
    }

    public JobsViewModel jobs() {
        return jobs;
    }

    /** Why the machine cannot be edited now; empty when it can. */
    public String obstacle() {
        return config.selection().obstacle(MachineViewModel::changeObstacle);
    }

    /** A command that opens a form. */
    public Command command(String id, String label, Function<EditContext, Draft> draft) {
        return new Command(id, label, config.derive(this::obstacle), () -> open(draft));
    }

    /** Reads the machine afresh, with what its host offers, and then shows the form. */
    public void open(Function<EditContext, Draft> draft) {
        open(HostQuery.of(Done.DONE), (context, unused) -> draft.apply(context));
    }

    /** For a form whose proposals depend on more of the host, which is read at the same time. */
    public <T> void open(HostQuery<T> more, BiFunction<EditContext, T, Draft> draft) {
        config.selection().get().filter(machine -> !opening).ifPresent(machine -> {
            opening = true;
            HostQuery<EditContext> basics = MachineQueries.documents(machine.domain(), true)
                    .then(documents -> ChoiceQueries.capabilities(
                                    documents.both().get(0))
                            .and(
                                    ChoiceQueries.ONLINE_CPUS,
                                    (capabilities, cpus) -> new EditContext(machine, documents, capabilities, cpus)));
            CompletableFuture<Supplier<EditFormViewModel>> context = machine.host()
                    .read(basics.and(
                            more,
                            (ready, answer) -> () -> new EditFormViewModel(this, ready, draft.apply(ready, answer))));
            Futures.whenDone(
                    context,
                    jobs.ui(),
                    ready -> {
                        opening = false;
                        showForm.accept(ready.get());
                    },
                    failure -> {
                        opening = false;
                        Failure problem = Failures.of(failure);
                        notices.show(new Notices.Notice(
                                "edit",
                                Tone.BAD,
                                Messages.get("edit.formTitle", Messages.get("edit.unreadable"), problem.cause()),
                                problem.detail(),
                                List.of()));
                    });
        });
    }

    /** For a change that needs no form. It is applied to both the running and the saved XML, where possible. */
    public void applyNow(String title, Mutation mutation) {
        config.selection()
                .get()
                .ifPresent(machine -> Futures.afterwards(
                        apply(
                                machine,
                                title,
                                config.documents(),
                                documents -> EditPlan.of(documents, Scope.BOTH, mutation),
                                Accepted.NONE),
                        Runnable::run,
                        () -> {}));
    }

    /** The future completes on the UI thread. */
    public CompletableFuture<Outcome<EditOutcome>> apply(
            MachineViewModel machine, String title, Documents seen, EditPlan.Recipe recipe, Accepted accepted) {
        Job<EditOutcome> job = new EditMachine(
                        machine.connection(), machine.domain(), Text.verbatim(title), seen, recipe)
                .run(accepted);
        jobs.track(machine, job);
        return jobs.outcomeOf(job).thenApply(outcome -> {
            outcome.value().ifPresent(reached -> machine.unplugging().addAll(reached.unplugging()));
            return outcome;
        });
    }

    /** The new documents, if an edit failed because someone else changed them. Completes on the UI thread. */
    public static CompletableFuture<Optional<Documents>> overtaking(MachineViewModel machine, Outcome<?> outcome) {
        return outcome.findings().stream().anyMatch(finding -> finding.id().equals(EditMachine.OVERTAKEN))
                ? machine.host()
                        .read(MachineQueries.documents(machine.domain(), true).map(Optional::of))
                : completedFuture(Optional.empty());
    }
}
