package org.virtloom.ui.machine.backups;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.restore.RestoreCommands;

/** The selected machine's backups in all pools of its host, and the one that is being made. */
public final class BackupsViewModel {
    final Signal changed = new Signal();
    final BackupList list;
    final Command backUp;
    final Command refresh;

    private final ConfigViewModel config;
    private final BackupMonitor monitor;
    private final Loader<MachineViewModel, List<BackupRow>> loader;
    // A strong reference: a binding's sources hold it only weakly, so it would be garbage collected.
    private final ObservableValue<Boolean> showing;
    private final ObservableValue<Long> endedJobs;
    private final ObservableValue<Number> backupNews;
    private Optional<MachineViewModel> machine = Optional.empty();

    public BackupsViewModel(
            Editor editor,
            FleetViewModel fleet,
            BackupMonitor monitor,
            Prompts prompts,
            RestoreCommands restoring,
            ObservableValue<Boolean> showing) {
        JobsViewModel jobs = editor.jobs();
        config = editor.config();
        this.monitor = monitor;
        list = new BackupList(fleet, jobs, prompts, restoring);
        loader = new Loader<>(jobs.ui(), MachineViewModel::host, on -> {
            String name = on.name();
            return BackupQueries.inAllPools(Optional.of(on.domain().uuid()))
                    .and(
                            BackupQueries.checkpoints(on.domain()),
                            (sets, checkpoints) -> BackupRow.of(on.host(), sets, name, checkpoints));
        });
        loader.changed().listen(this::take);
        backUp = new Command(
                "back-up",
                Messages.get("backups.action.backUp"),
                changed.changes()
                        .map(unused -> machine.map(this::obstacle).orElse(Messages.get("machines.obstacle.none"))),
                () -> machine.ifPresent(on -> prompts.fill(new BackupForm(
                                on,
                                config.current().orElseThrow(),
                                list.rows().stream()
                                        .findFirst()
                                        .map(BackupRow::folder)
                                        .orElse(""),
                                monitor,
                                jobs)
                        .form)));
        refresh = Command.always("refresh-backups", Messages.get("backups.action.reread"), loader::reload);
        config.changed().changes().subscribe(unused -> {
            machine = config.selection().get();
            loader.setSubject(machine.filter(MachineViewModel::isPresent));
            changed.fire();
        });
        // No event reports a backup, so watch the jobs. Do that only while a machine is selected, so that the jobs do
        // not keep a closed window in memory.
        ObservableValue<Boolean> selected = config.selection().derive(on -> true, false);
        endedJobs = EndedJobs.markWhile(jobs, selected);
        endedJobs.subscribe((before, after) -> loader.reload());
        backupNews = monitor.changed().changes().when(selected);
        backupNews.subscribe((before, after) -> take());
        this.showing = showing;
        this.showing.subscribe(loader::setInView);
    }

    Optional<JobViewModel> run() {
        return machine.flatMap(monitor::on);
    }

    Command dismiss(JobViewModel run) {
        return Command.always("dismiss-backup", Messages.get("common.dismiss"), () -> monitor.dismiss(run));
    }

    Optional<Blank> blank() {
        return loader.blank(Content.BACKUPS, Command.always("reread", Messages.get("hosts.retry"), loader::reload))
                .or(() -> Optional.of(Blank.of(
                                Blank.Kind.EMPTY,
                                Messages.get("backups.none.title"),
                                Messages.get("backups.none.text")))
                        .filter(blank -> list.rows().isEmpty()));
    }

    // The running backup has a line of its own above the list.
    private void take() {
        boolean running = machine.filter(monitor::isRunning).isPresent();
        list.show(loader.value().orElse(List.of()).stream()
                .filter(row -> !running || row.state() != BackupRow.State.UNFINISHED)
                .toList());
        changed.fire();
    }

    private String obstacle(MachineViewModel on) {
        if (!on.changeObstacle().isEmpty()) {
            return on.changeObstacle();
        }
        if (monitor.isRunning(on)) {
            return Messages.get("backups.obstacle.running");
        }
        if (config.current().isEmpty()
                || (loader.value().isEmpty() && loader.failure().isEmpty())) {
            return Messages.get("backups.obstacle.unread");
        }
        return BackupDisk.allOf(config.current().get()).stream().allMatch(BackupDisk::readOnly)
                ? Messages.get("backups.obstacle.noDisks")
                : "";
    }
}
