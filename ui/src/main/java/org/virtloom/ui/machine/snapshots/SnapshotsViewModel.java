package org.virtloom.ui.machine.snapshots;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.Editor;

/** The selected machine's snapshots, and what can be done with them. */
public final class SnapshotsViewModel {
    /** One line about the selected snapshot. */
    record Fact(String label, String value) {}

    final Signal changed = new Signal();
    final Command create;
    final Command revert;
    final Command describe;
    final Command delete;
    final Command refresh;

    private final Editor editor;

    private final ObservableValue<Boolean> showing;
    private final SnapshotReader reader;
    private final BooleanProperty inView = new SimpleBooleanProperty();
    private Optional<MachineViewModel> machine = Optional.empty();
    private SnapshotTree tree = SnapshotTree.EMPTY;
    private List<SnapshotTree.Row> rows = List.of();
    // Empty follows the current snapshot.
    private String chosen = "";

    public SnapshotsViewModel(
            Editor editor, Prompts prompts, Consumer<CheckedForm> checkedPrompts, ObservableValue<Boolean> showing) {

        this.editor = editor;

        this.showing = showing;
        Selection selection = editor.config().selection();
        reader = new SnapshotReader(selection, editor.jobs().ui(), this::update);
        create = new Command(
                "take-snapshot",
                Messages.get("snapshots.create"),
                derive(this::createObstacle),
                () -> open((jobs, advice) -> prompts.fill(new CreateForm(jobs, advice).form())));
        revert = new Command(
                "revert-snapshot",
                Messages.get("snapshots.revert"),
                derive(this::revertObstacle),
                () -> openOnSelected((jobs, advice, snapshot) ->
                        checkedPrompts.accept(new RevertForm(jobs, advice, snapshot).form())));
        describe = new Command(
                "describe-snapshot",
                Messages.get("snapshots.describe"),
                derive(this::selectionObstacle),
                () -> openOnSelected((jobs, advice, snapshot) -> prompts.fill(descriptionForm(jobs, snapshot))));
        delete = new Command(
                "delete-snapshot",
                Messages.get("snapshots.delete"),
                derive(this::selectionObstacle),
                () -> openOnSelected((jobs, advice, snapshot) ->
                        checkedPrompts.accept(new DeleteForm(jobs, advice, snapshot).form())));
        refresh = Command.always("refresh-snapshots", Messages.get("snapshots.refresh"), reader::readAll);
        selection.changed().listen(reader::followSelection);
        // Only while in view, since the jobs outlive a machine's window.
        editor.jobs().all().changed().changes().when(inView).subscribe((before, after) -> changed.fire());
        reader.followSelection();
    }

    /** Whether the page is the one on top of its tab. */
    ObservableValue<Boolean> showing() {
        return showing;
    }

    void setInView(boolean shown) {
        inView.set(shown);
        reader.setInView(shown);
    }

    void poll() {
        reader.poll();
    }

    <T> ObservableValue<T> derive(Supplier<T> value) {
        return changed.changes().map(unused -> value.get());
    }

    List<SnapshotTree.Row> rows() {
        return rows;
    }

    Optional<Snapshot> selected() {
        return tree.named(chosen).or(tree::current);
    }

    void select(Snapshot snapshot) {
        chosen = snapshot.name();
        changed.fire();
    }

    /** Those that would give a corrupt disk. */
    List<Snapshot> broken() {
        return reader.advice().map(SnapshotAdvice::broken).orElse(List.of());
    }

    Optional<Blank> blank() {
        if (machine.filter(MachineViewModel::isPresent).isEmpty()) {
            return Optional.of(Blank.of(
                    Blank.Kind.OFFLINE,
                    Messages.get("snapshots.unreadable"),
                    Messages.get("common.unavailableBecause", editor.obstacle())));
        }
        if (reader.isUnsupported()) {
            return Optional.of(Blank.of(
                    Blank.Kind.EMPTY,
                    Messages.get("snapshots.unsupported"),
                    Messages.get("snapshots.unsupported.text")));
        }
        if (reader.problem().isPresent()) {
            Failure problem = reader.problem().get();
            return Optional.of(new Blank(
                    Blank.Kind.FAILED,
                    Messages.get("snapshots.unreadable"),
                    problem.cause().toString(),
                    problem.detail(),
                    List.of(Command.always("reread", Messages.get("hosts.retry"), reader::readAll))));
        }
        if (reader.advice().isEmpty()) {
            return Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("snapshots.loading"), ""));
        }
        return Optional.of(
                        Blank.of(Blank.Kind.EMPTY, Messages.get("snapshots.none"), Messages.get("snapshots.none.text")))
                .filter(none -> rows.isEmpty());
    }

    List<Fact> facts(Snapshot snapshot) {
        List<Fact> facts = new ArrayList<>();
        for (Snapshot.Disk disk : snapshot.disks()) {
            facts.add(
                    snapshot.isExternal()
                            ? new Fact(Messages.get("snapshots.fact.frozen", disk.target()), disk.image())
                            : new Fact(Messages.get("snapshots.fact.inside", disk.target()), disk.image()));
            disk.overlays()
                    .forEach(
                            file -> facts.add(new Fact(Messages.get("snapshots.create.overlay", disk.target()), file)));
        }
        facts.add(new Fact(Messages.get("snapshots.memory"), snapshot.memoryFile()));
        facts.add(new Fact(Messages.get("snapshots.fact.parent"), snapshot.parent()));
        return facts.stream().filter(fact -> !fact.value().isEmpty()).toList();
    }

    /** Why the snapshot cannot be reverted to, and the way that works; empty when it can. */
    String caveat(Snapshot snapshot) {
        return reader.advice()
                .map(advice -> advice.revertObstacle(snapshot))
                .orElse(Text.NONE)
                .toString();
    }

    private void update() {
        Optional<MachineViewModel> selected = editor.config().selection().get();
        SnapshotTree read = reader.advice().map(SnapshotAdvice::tree).orElse(SnapshotTree.EMPTY);
        if (!selected.equals(machine)) {
            machine = selected;
            chosen = "";
        }
        if (!read.equals(tree)) {
            tree = read;
            rows = read.rows();
        }
        changed.fire();
    }

    private String obstacle() {
        if (!editor.obstacle().isEmpty()) {
            return editor.obstacle();
        }
        if (reader.isUnsupported()) {
            return Messages.get("snapshots.obstacle.unsupported");
        }
        if (reader.advice().isEmpty() || reader.problem().isPresent()) {
            return Messages.get("snapshots.obstacle.unread");
        }
        return machine.filter(editor.jobs().all()::isBusy).isPresent() ? Messages.get("machines.obstacle.busy") : "";
    }

    private String createObstacle() {
        boolean asleep = machine.filter(each -> each.domain().state() == DomainState.SUSPENDED)
                .isPresent();
        return firstOf(obstacle(), blockJobObstacle(), asleep ? Messages.get("snapshots.obstacle.asleep") : "");
    }

    private String selectionObstacle() {
        return firstOf(obstacle(), selected().isEmpty() ? Messages.get("snapshots.obstacle.none") : "");
    }

    private String revertObstacle() {
        String own = selected()
                .filter(snapshot -> !caveat(snapshot).isEmpty())
                .map(snapshot -> broken().contains(snapshot)
                        ? Messages.get("snapshots.obstacle.broken")
                        : Messages.get("snapshots.obstacle.external"))
                .orElse("");
        return firstOf(selectionObstacle(), own, blockJobObstacle());
    }

    private String blockJobObstacle() {
        return reader.advice().filter(SnapshotAdvice::hasBlockJob).isPresent()
                ? Messages.get("snapshots.obstacle.blockJob")
                : "";
    }

    private void open(BiConsumer<SnapshotJobs, SnapshotAdvice> form) {
        machine.ifPresent(subject -> reader.advice()
                .ifPresent(advice -> form.accept(new SnapshotJobs(editor.jobs(), subject, reader::readAll), advice)));
    }

    private void openOnSelected(SnapshotForm form) {
        selected().ifPresent(snapshot -> open((jobs, advice) -> form.open(jobs, advice, snapshot)));
    }

    private static FormViewModel descriptionForm(SnapshotJobs jobs, Snapshot snapshot) {
        Field description = CreateForm.descriptionField(snapshot.description());
        return new FormViewModel(
                Messages.get(
                        "snapshots.describe.job",
                        snapshot.name(),
                        jobs.machine().name()),
                "",
                Messages.get("common.save"),
                List.of(description),
                () -> description.isChanged()
                        ? jobs.describe(snapshot, description.text().strip())
                        : completedFuture(true));
    }

    private static String firstOf(String... obstacles) {
        return Stream.of(obstacles).filter(text -> !text.isEmpty()).findFirst().orElse("");
    }

    private interface SnapshotForm {
        void open(SnapshotJobs jobs, SnapshotAdvice advice, Snapshot snapshot);
    }
}
