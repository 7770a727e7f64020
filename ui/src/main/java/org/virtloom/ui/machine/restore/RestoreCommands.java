package org.virtloom.ui.machine.restore;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.restore.LocalBackups;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.machine.detail.DetailTab;

/** Opens the forms that restore, verify, test and copy a backup, for one window. */
public record RestoreCommands(
        FleetViewModel fleet, JobsViewModel jobs, Dialogs dialogs, BiConsumer<MachineViewModel, DetailTab> openTab) {
    public void restore(Point point) {
        restore(Optional.of(point.host()), point.set(), point.backup());
    }

    public void verify(Point point) {
        dialogs.fill(forms().verify(point));
    }

    public void testRestore(Point point) {
        dialogs.fill(forms().test(point, this::showConsole));
    }

    public void copy(Point point) {
        dialogs.fill(forms().copy(point));
    }

    /** Restores the disks of a backup that only its checkpoint records. */
    public void restoreLegacy(MachineViewModel machine, Checkpoint checkpoint) {
        checkpoint
                .backup()
                .filter(record -> hasDestination())
                .ifPresent(record -> dialogs.fill(forms().disks(machine, record)));
    }

    /** Asks for a manifest on this computer, and opens the wizard on it. */
    public void openLocalFolder() {
        dialogs.chooseFile(Messages.get("restore.local.choose"), this::openLocal);
    }

    /** Any file of a backup will do. */
    public void openLocal(Path file) {
        Optional<BackupName> name = BackupName.ofFile(String.valueOf(file.getFileName()));
        Futures.whenDone(
                LocalBackups.beside(file),
                jobs.ui(),
                set -> set.backups().stream()
                        .filter(backup -> name.equals(Optional.of(backup.name())))
                        .findFirst()
                        .ifPresentOrElse(
                                backup -> restore(Optional.empty(), set, backup),
                                () -> refuse(UserFiles.about(
                                        file,
                                        name.map(set.unreadable()::get).orElse(Text.of("restore.local.noBackup"))))),
                failure -> refuse(Failures.of(failure).cause()));
    }

    /** Acts once, as soon as a host lists such a machine. */
    static Subscription when(HostViewModel host, Predicate<MachineViewModel> wanted, Consumer<MachineViewModel> then) {
        Subscription[] waiting = {Subscription.EMPTY};
        Runnable look =
                () -> host.machines().stream().filter(wanted).findFirst().ifPresent(machine -> {
                    waiting[0].unsubscribe();
                    Platform.runLater(() -> then.accept(machine));
                });
        waiting[0] = host.changed().listen(look);
        look.run();
        return waiting[0];
    }

    /** Completes once a job has passed its checks, or has ended. A copy on the host shows no progress to wait for. */
    static CompletableFuture<?> untilBegun(JobsViewModel jobs, Job<?> job) {
        CompletableFuture<Done> begun = new CompletableFuture<>();
        Runnable look = () -> job.actions().stream()
                .findFirst()
                .ifPresent(cancel -> jobs.ui().execute(() -> begun.complete(Done.DONE)));
        job.listen(look);
        look.run();
        return CompletableFuture.anyOf(jobs.outcomeOf(job), begun);
    }

    private void restore(Optional<HostViewModel> holder, BackupSet set, Backup backup) {
        if (hasDestination()) {
            RestoreWizard.show(
                    dialogs, new RestoreViewModel(writableHosts(), jobs, holder, set, backup, this::showConsole));
        }
    }

    private void showConsole(MachineViewModel machine) {
        openTab.accept(machine, DetailTab.CONSOLE);
    }

    private boolean hasDestination() {
        if (writableHosts().isEmpty()) {
            refuse(Text.of("restore.form.noHost"));
        }
        return !writableHosts().isEmpty();
    }

    private void refuse(Text cause) {
        dialogs.inform(Messages.get("restore.form.cannot"), Nodes.paragraph(cause.toString()));
    }

    private RestoreForms forms() {
        return new RestoreForms(writableHosts(), jobs, dialogs);
    }

    private List<HostViewModel> writableHosts() {
        return fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED) && !host.isReadOnly())
                .toList();
    }
}
