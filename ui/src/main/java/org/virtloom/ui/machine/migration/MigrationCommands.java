package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.MovedMachines;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Dialogs;

/** The commands that start a migration from one window. One machine gets the wizard, and several get a plan. */
public final class MigrationCommands {
    private final MigrationsViewModel all;
    private final Dialogs dialogs;
    private final Supplier<List<MachineViewModel>> chosen;
    private final ObservableValue<?> choiceChanges;

    public MigrationCommands(MigrationsViewModel all, Dialogs dialogs, Selection selection) {
        this.all = all;
        this.dialogs = dialogs;
        chosen = selection::all;
        choiceChanges = selection.changed().changes();
    }

    public Command migrate() {
        return new Command(
                "migrate",
                Messages.get("migration.command"),
                // Only while there is a selection, so that the jobs do not keep a closed window alive.
                choiceChanges.flatMap(unused -> chosen.get().isEmpty()
                        ? new SimpleStringProperty(obstacle())
                        : all.jobs.changed().changes().map(again -> obstacle())),
                () -> open(Optional.empty()));
    }

    /** Entering and leaving maintenance. */
    public List<Command> maintenance(ObservableValue<Optional<HostViewModel>> host) {
        return List.of(
                onHost(
                        "evacuate",
                        Messages.get("migration.enter"),
                        Messages.get("migration.host.empty"),
                        host,
                        BatchPurpose.Enter::new),
                leaveMaintenance(host));
    }

    public Command leaveMaintenance(ObservableValue<Optional<HostViewModel>> host) {
        MovedMachines moves = all.fleet.moves();
        return onHost(
                "leave-maintenance",
                Messages.get("migration.leave"),
                Messages.get("migration.host.noneAway"),
                host,
                found -> new BatchPurpose.Leave(found, moves));
    }

    /** What dropping the selected machines on a host would do, if anything. */
    public Optional<Runnable> dropOn(HostViewModel host) {
        boolean possible = obstacle().isEmpty()
                && !host.isReadOnly()
                && chosen.get().stream().anyMatch(machine -> HostLoads.isOther(host, machine.host()));
        return possible ? Optional.of(() -> open(Optional.of(host))) : Optional.empty();
    }

    private Command onHost(
            String id,
            String label,
            String nothingToMove,
            ObservableValue<Optional<HostViewModel>> host,
            Function<HostViewModel, BatchPurpose> purpose) {
        Function<HostViewModel, String> obstacle = found ->
                HostLoads.obstacle(found).isEmpty() && !purpose.apply(found).hasMachines()
                        ? nothingToMove
                        : HostLoads.obstacle(found);
        return new Command(
                id,
                label,
                host.flatMap(selected -> all.fleet
                        .moves()
                        .changed()
                        .changes()
                        .flatMap(moved -> all.fleet
                                .changed()
                                .changes()
                                .map(unused ->
                                        selected.map(obstacle).orElseGet(() -> Messages.get("migration.host.none"))))),
                () -> host.getValue()
                        .ifPresent(found -> BatchDialog.show(dialogs, new BatchViewModel(all, purpose.apply(found)))));
    }

    private String obstacle() {
        List<MachineViewModel> machines = chosen.get();
        if (machines.size() == 1) {
            return all.obstacle(machines.get(0));
        }
        return machines.isEmpty() ? Messages.get("machines.obstacle.none") : "";
    }

    private void open(Optional<HostViewModel> destination) {
        List<MachineViewModel> machines = chosen.get();
        if (machines.size() == 1) {
            MigrationWizard.show(
                    dialogs,
                    new MigrationWizardViewModel(
                            all, machines.get(0), destination, run -> ProgressView.show(dialogs, run)));
        } else {
            BatchDialog.show(dialogs, new BatchViewModel(all, new BatchPurpose.Move(machines, destination)));
        }
    }
}
