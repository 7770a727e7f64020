package org.virtloom.ui.machine.export;

import javafx.beans.binding.Bindings;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;

/** Export for one window. */
public record ExportCommands(JobsViewModel jobs, Prompts prompts, Selection selection) {
    public Command export() {
        return new Command(
                "export-machine",
                Messages.get("export.command"),
                Bindings.createStringBinding(
                        () -> selection.obstacle(this::obstacle),
                        selection.changed().changes(),
                        jobs.changed().changes()),
                () -> selection.get().ifPresent(machine -> prompts.fill(new ExportForm(jobs, prompts, machine).form)));
    }

    // A read-only connection cannot read volumes either.
    private String obstacle(MachineViewModel machine) {
        if (!machine.changeObstacle().isEmpty()) {
            return machine.changeObstacle();
        }
        if (jobs.isBusy(machine)) {
            return Messages.get("machines.obstacle.busy");
        }
        return machine.domain().state().isActive() ? Messages.get("export.running", machine.name()) : "";
    }
}
