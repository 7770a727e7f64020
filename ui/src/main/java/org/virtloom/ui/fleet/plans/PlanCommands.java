package org.virtloom.ui.fleet.plans;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;

/** What can be done with the plans in one window. */
record PlanCommands(PlansViewModel model, Prompts prompts) {
    Command create() {
        return Command.always("new-plan", Messages.get("plans.new"), () -> prompts.fill(PlanForm.create(model)));
    }

    Command edit(Plan plan) {
        return Command.always("edit-plan", Messages.get("plans.edit"), () -> prompts.fill(PlanForm.edit(model, plan)));
    }

    Command runNow(Plan plan) {
        return new Command(
                "run-plan",
                Messages.get("plans.runNow"),
                new SimpleStringProperty(model.running().isPresent() ? Messages.get("plans.busy") : ""),
                () -> model.runNow(plan));
    }

    Command pause(Plan plan) {
        return Command.always(
                "pause-plan",
                plan.paused() ? Messages.get("plans.resume") : Messages.get("plans.pause"),
                () -> model.setPaused(plan, !plan.paused()));
    }

    Command delete(Plan plan) {
        return Command.always(
                "delete-plan",
                Messages.get("plans.delete"),
                () -> prompts.confirm(
                        new Prompts.Question(
                                Messages.get("plans.delete.title", plan.name()),
                                Messages.get("plans.delete.consequence"),
                                Messages.get("plans.delete.button")),
                        () -> model.delete(plan)));
    }

    /** What the plan's next run will do, machine by machine; empty until the hosts have answered. */
    ObservableValue<Optional<List<PlanReport.Line>>> forecast(Plan plan) {
        ObjectProperty<Optional<List<PlanReport.Line>>> lines = new SimpleObjectProperty<>(Optional.empty());
        Futures.whenDone(
                model.forecast(plan),
                Runnable::run,
                machines -> lines.set(Optional.of(machines.stream()
                        .map(machine -> new PlanReport.Line(
                                machine.stopped() ? Tone.BAD : Tone.GOOD,
                                machine.name(),
                                machine.lines().stream().map(Text::toString).collect(Collectors.joining("\n"))))
                        .toList())),
                cause -> lines.set(Optional.of(List.of(new PlanReport.Line(
                        Tone.BAD, plan.name(), Failures.of(cause).cause().toString())))));
        return lines;
    }
}
