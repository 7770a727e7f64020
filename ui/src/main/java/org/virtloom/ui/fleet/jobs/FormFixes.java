package org.virtloom.ui.fleet.jobs;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.property.SimpleStringProperty;
import javafx.collections.FXCollections;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.check.Fix;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;

/** Turns the fixes of a {@link Checklist}'s findings into commands. A fix that the form cannot make gets no button. */
public final class FormFixes {
    private record Choice(BooleanSupplier possible, Consumer<Fix> choose) {}

    private record Target(MachineViewModel machine, Supplier<HostViewModel> host) {}

    private final JobsViewModel jobs;
    private final Checklist checklist;
    private final Runnable checkAgain;
    private final Map<Fix.Option, Choice> choices = new EnumMap<>(Fix.Option.class);
    private Optional<Target> target = Optional.empty();
    private boolean changedHost;

    /** {@code checkAgain} runs after each change to a host, whether or not that has worked. */
    public FormFixes(JobsViewModel jobs, Checklist checklist, Runnable checkAgain) {
        this.jobs = jobs;
        this.checklist = checklist;
        this.checkAgain = checkAgain;
        checklist.offerWith(this::offer);
    }

    /** Allows changes to a machine, and to the host that is to run it. */
    public FormFixes changing(MachineViewModel machine, Supplier<HostViewModel> host) {
        target = Optional.of(new Target(machine, host));
        return this;
    }

    /** {@code choose} sets the form's fields, which must lead to a new check. */
    public FormFixes choosing(Fix.Option option, Consumer<Fix> choose) {
        return choosing(option, () -> true, choose);
    }

    public FormFixes choosing(Fix.Option option, BooleanSupplier possible, Consumer<Fix> choose) {
        choices.put(option, new Choice(possible, choose));
        return this;
    }

    public boolean hasChangedHost() {
        return changedHost;
    }

    private Optional<Checklist.Offer> offer(Fix fix) {
        if (fix.kind() instanceof Fix.Option option) {
            return Optional.ofNullable(choices.get(option))
                    .filter(choice -> choice.possible().getAsBoolean())
                    .map(choice -> new Checklist.Offer(
                            command(fix, () -> choice.choose().accept(fix)), ""));
        }
        return target.filter(known -> known.machine().changeObstacle().isEmpty())
                .map(known -> new Checklist.Offer(
                        command(fix, () -> change(known, fix)),
                        fix.consequence(known.machine().name()).toString()));
    }

    private static Command command(Fix fix, Runnable action) {
        return Command.always(
                "fix-" + Words.of((Enum<?>) fix.kind()).replace('_', '-'),
                fix.label().toString(),
                action);
    }

    private void change(Target known, Fix fix) {
        changedHost = true;
        checklist.startFixing(new Checklist.Fixing(
                new SimpleStringProperty(Messages.get("jobs.working")), FXCollections.emptyObservableList()));
        FixRun run = new FixRun(
                jobs,
                known.machine(),
                known.host().get(),
                job -> checklist.startFixing(new Checklist.Fixing(
                        job.text()
                                .map(text ->
                                        text.isEmpty() ? job.title() : Messages.get("jobs.summary", job.title(), text)),
                        job.commands())));
        Futures.whenDone(
                run.make(List.of(fix)),
                jobs.ui(),
                outcome -> {
                    checklist.endFixing(outcome.isTrouble() ? Optional.of(outcome.failure()) : Optional.empty());
                    checkAgain.run();
                },
                never -> {});
    }
}
