package org.virtloom.ui.machine.backups;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.SnapshotQueries;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;

/** The selected machine's checkpoints, newest first. */
public final class CheckpointsViewModel {
    private static final int SAMPLES_BETWEEN_LOOKS = 3;

    final Signal changed = new Signal();

    final Command confirm;
    final Command delete;
    final Command refresh;

    private final ConfigViewModel config;
    private final JobsViewModel jobs;
    private final Loader<MachineViewModel, List<Checkpoint>> loader;
    private final BackupMonitor monitor;
    private final ObservableValue<Boolean> showing;
    // A strong reference: a binding's sources hold it only weakly, so it would be garbage collected.
    private final ObservableValue<Number> backupNews;
    private Optional<MachineViewModel> machine = Optional.empty();

    private String selectedName = "";
    private long revision;
    // Set when the content of the known checkpoints may have changed, which comparing their names would not detect.
    private boolean distrusted;
    private int samples;

    public CheckpointsViewModel(
            Editor editor,
            JobsViewModel jobs,
            BackupMonitor monitor,
            Prompts prompts,
            ObservableValue<Boolean> showing) {
        config = editor.config();
        this.jobs = jobs;
        loader = new Loader<>(jobs.ui(), MachineViewModel::host, this::query);
        loader.changed().listen(changed::fire);
        this.monitor = monitor;
        this.showing = showing;
        confirm = command(
                "confirm-backup",
                Messages.get("backups.action.confirm"),
                on -> first(
                        changeObstacle(on),
                        selectionObstacle(
                                BackupRecord.State.UNCONFIRMED, Messages.get("backups.obstacle.notUnconfirmed"))),
                on -> selected().map(forms(on)::confirm).ifPresent(prompts::fill));
        delete = command(
                "delete-checkpoint",
                Messages.get("backups.action.delete"),
                on -> first(changeObstacle(on), selected().isEmpty() ? Messages.get("backups.obstacle.none") : ""),
                on -> selected()
                        .map(chosen -> forms(on)
                                .delete(
                                        chosen,
                                        chosen.descendants(loader.value().orElse(List.of()))))
                        .ifPresent(prompts::fill));
        refresh = Command.always("refresh-checkpoints", Messages.get("backups.action.refresh"), this::read);
        config.changed().changes().subscribe(unused -> follow());
        config.selection().sampled().listen(this::lookForNews);
        this.showing.subscribe(shown -> {
            distrusted = true;
            loader.setInView(shown);
        });
        // Only while a machine is selected, so that the monitor does not keep a closed window alive.
        backupNews = monitor.changed().changes().when(config.selection().derive(on -> true, false));
        backupNews.subscribe((before, after) -> read());
    }

    List<Checkpoint> rows() {
        List<Checkpoint> rows = new ArrayList<>(loader.value().orElse(List.of()));
        Collections.reverse(rows);
        return rows;
    }

    /** The newest, until the user picks another. */
    Optional<Checkpoint> selected() {
        return rows().stream()
                .filter(each -> each.name().equals(selectedName))
                .findFirst()
                .or(() -> rows().stream().findFirst());
    }

    void select(Checkpoint checkpoint) {
        selectedName = checkpoint.name();
        changed.fire();
    }

    boolean isBeingWritten(Checkpoint checkpoint) {
        return checkpoint.is(BackupRecord.State.UNCONFIRMED)
                && machine.filter(monitor::isRunning).isPresent()
                && rows().indexOf(checkpoint) == 0;
    }

    Optional<Blank> blank() {
        if (loader.failure().isPresent()) {
            return loader.failure().map(this::blankFor);
        }
        if (loader.value().isEmpty()) {
            return Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("backups.loading"), ""));
        }
        return Optional.of(Blank.of(
                        Blank.Kind.EMPTY, Messages.get("backups.empty.title"), Messages.get("backups.empty.text")))
                .filter(blank -> rows().isEmpty());
    }

    private Command command(
            String id, String label, Function<MachineViewModel, String> obstacle, Consumer<MachineViewModel> action) {
        return new Command(
                id,
                label,
                changed.changes().map(unused -> machine.map(obstacle).orElse(Messages.get("machines.obstacle.none"))),
                () -> machine.ifPresent(action));
    }

    private CheckpointForms forms(MachineViewModel on) {
        return new CheckpointForms(on, jobs, this::read);
    }

    private String changeObstacle(MachineViewModel on) {
        return first(on.changeObstacle(), monitor.isRunning(on) ? Messages.get("backups.obstacle.running") : "");
    }

    private String selectionObstacle(BackupRecord.State needed, String otherwise) {
        return selected()
                .map(chosen -> chosen.is(needed) ? "" : otherwise)
                .orElse(Messages.get("backups.obstacle.none"));
    }

    private static String first(String... obstacles) {
        return Stream.of(obstacles)
                .filter(obstacle -> !obstacle.isEmpty())
                .findFirst()
                .orElse("");
    }

    private void follow() {
        boolean other = !machine.equals(config.selection().get());
        if (other) {
            machine = config.selection().get();

            selectedName = "";
        }
        loader.setSubject(machine.filter(MachineViewModel::isPresent));
        long now = machine.map(MachineViewModel::revision).orElse(0L);
        if (!other && now != revision) {
            read();
        }
        revision = now;
        changed.fire();
    }

    // No event reports checkpoints, so poll their names. That takes one call for any number of checkpoints.
    private void lookForNews() {
        if (loader.value().isPresent() && ++samples % SAMPLES_BETWEEN_LOOKS == 0) {
            loader.reload();
        }
    }

    private void read() {
        distrusted = true;
        loader.reload();
        changed.fire();
    }

    private HostQuery<List<Checkpoint>> query(MachineViewModel on) {
        Optional<List<Checkpoint>> known = loader.value().filter(unused -> !distrusted);
        distrusted = false;
        return SnapshotQueries.checkpoints(on.domain(), known);
    }

    private Blank blankFor(Failure problem) {
        return loader.isUnsupported()
                ? new Blank(
                        Blank.Kind.EMPTY,
                        Messages.get("backups.unsupported.title"),
                        Messages.get("backups.unsupported.text"),
                        problem.detail(),
                        List.of())
                : new Blank(
                        Blank.Kind.FAILED,
                        Messages.get("backups.unreadable"),
                        problem.cause().toString(),
                        problem.detail(),
                        List.of(Command.always("reread", Messages.get("hosts.retry"), this::read)));
    }
}
