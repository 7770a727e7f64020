package org.virtloom.ui.machine.backups;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.backup.DeleteBackups;
import org.virtloom.connection.operation.backup.SettleBackups;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.restore.RestoreCommands;

/** A list of backups, newest first, and what can be done with the selected one. */
final class BackupList {
    final Signal changed = new Signal();
    final Command restore;
    final Command verify;
    final Command test;
    final Command copy;
    final Command settle;
    final Command delete;

    private final FleetViewModel fleet;
    private final JobsViewModel jobs;
    private final Prompts prompts;
    private List<BackupRow> rows = List.of();
    private List<Object> selectedKey = List.of();

    BackupList(FleetViewModel fleet, JobsViewModel jobs, Prompts prompts, RestoreCommands restoring) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.prompts = prompts;
        Set<BackupRow.State> whole = Set.of(BackupRow.State.COMPLETE);
        restore = command(
                "restore-backup",
                Messages.get("backups.action.restore"),
                Set.of(BackupRow.State.COMPLETE, BackupRow.State.INCOMPLETE, BackupRow.State.DISKS_ONLY),
                row -> row.point()
                        .ifPresentOrElse(
                                restoring::restore,
                                () -> machineOf(row)
                                        .ifPresent(machine -> restoring.restoreLegacy(
                                                machine, row.checkpoint().orElseThrow()))));
        verify = command(
                "verify-backup",
                Messages.get("backups.action.verify"),
                Set.of(BackupRow.State.COMPLETE, BackupRow.State.INCOMPLETE),
                row -> row.point().ifPresent(restoring::verify));
        test = command(
                "test-restore",
                Messages.get("backups.action.test"),
                whole,
                row -> row.point().ifPresent(restoring::testRestore));
        copy = command(
                "copy-backup",
                Messages.get("backups.action.copy"),
                whole,
                row -> row.point().ifPresent(restoring::copy));
        settle = command(
                "settle-backup",
                Messages.get("backups.action.settle"),
                Set.of(BackupRow.State.UNFINISHED),
                row -> machineOf(row)
                        .ifPresentOrElse(
                                machine -> jobs.start(
                                        machine,
                                        new SettleBackups(machine.connection(), machine.domain(), row.folder())),
                                () -> askToDelete(row)));
        delete = command(
                "delete-backup",
                Messages.get("backups.action.remove"),
                Set.of(BackupRow.State.COMPLETE, BackupRow.State.INCOMPLETE, BackupRow.State.UNREADABLE),
                this::askToDelete);
    }

    List<BackupRow> rows() {
        return rows;
    }

    void show(List<BackupRow> found) {
        rows = found.stream()
                .sorted(Comparator.comparing(BackupRow::time).reversed())
                .toList();
        changed.fire();
    }

    /** The newest, until the user picks another. */
    Optional<BackupRow> selected() {
        return rows.stream()
                .filter(row -> row.key().equals(selectedKey))
                .findFirst()
                .or(() -> rows.stream().findFirst());
    }

    void select(BackupRow row) {
        selectedKey = row.key();
        changed.fire();
    }

    /** The UUIDs of the machines on all hosts. */
    Set<UUID> existingMachines() {
        return fleet.hosts().stream()
                .flatMap(host -> host.machines().stream())
                .map(machine -> machine.domain().uuid())
                .collect(Collectors.toSet());
    }

    private Optional<MachineViewModel> machineOf(BackupRow row) {
        return row.host().machines().stream()
                .filter(machine -> row.backup()
                        .map(backup -> backup.machine().equals(machine.domain().uuid()))
                        .orElseGet(() -> machine.name().equals(row.machineName())))
                .findFirst();
    }

    private Command command(String id, String label, Set<BackupRow.State> states, Consumer<BackupRow> action) {
        return new Command(
                id,
                label,
                changed.changes()
                        .map(unused -> selected()
                                .map(row -> states.contains(row.state())
                                        ? ""
                                        : Messages.of("backups.obstacle.state", row.state()))
                                .orElse(Messages.get("backups.obstacle.noBackup"))),
                () -> selected().ifPresent(action));
    }

    // Later backups that depend on this one would be unusable, so they are listed and deleted too.
    private void askToDelete(BackupRow row) {
        List<Backup> later = row.backup().map(row.set().orElseThrow()::builtOn).orElse(List.of());
        Set<BackupName> names = Stream.concat(
                        row.name().stream(), later.stream().map(Backup::name))
                .collect(Collectors.toSet());
        Field also = Inputs.flag("also-later", Messages.get("backups.remove.later", later.size()), false)
                .required()
                .shownWhen(new SimpleBooleanProperty(!later.isEmpty()));
        prompts.fill(new FormViewModel(
                        Messages.get(
                                "backups.remove.question",
                                row.machineName(),
                                Units.dateAndTime(row.time().toEpochMilli())),
                        Messages.get(
                                "backups.remove.intro", row.folder(), row.host().name()),
                        Messages.get("backups.delete.button"),
                        List.of(also),
                        () -> jobs.run(row.host(), new DeleteBackups(row.host().connection(), row.folder(), names)))
                .destructive());
    }
}
