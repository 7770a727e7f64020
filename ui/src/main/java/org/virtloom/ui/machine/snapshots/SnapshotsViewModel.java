package org.virtloom.ui.machine.snapshots;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.operation.snapshot.DescribeSnapshot;
import org.virtloom.connection.query.SnapshotQueries;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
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
    private final JobsViewModel jobs;
    private final Loader<MachineViewModel, SnapshotQueries.Reading> loader;
    private final BooleanProperty inView = new SimpleBooleanProperty();
    private Optional<MachineViewModel> machine = Optional.empty();
    private Optional<SnapshotQueries.Reading> reading = Optional.empty();
    private Optional<SnapshotAdvice> advice = Optional.empty();
    // Set when the content of the known snapshots may have changed, which polling for new ones would not detect.
    private boolean distrusted;
    private SnapshotTree tree = SnapshotTree.EMPTY;
    private List<SnapshotTree.Row> rows = List.of();
    // Empty means that the current snapshot is selected.
    private String chosen = "";

    public SnapshotsViewModel(Editor editor, JobsViewModel jobs, Prompts prompts, ObservableValue<Boolean> showing) {
        this.editor = editor;
        this.jobs = jobs;
        this.showing = showing;
        loader = new Loader<>(jobs.ui(), MachineViewModel::host, this::query);
        create = new Command(
                "take-snapshot",
                Messages.get("snapshots.create"),
                derive(this::createObstacle),
                () -> context().map(context -> new CreateForm(context).form()).ifPresent(prompts::fill));
        revert = new Command(
                "revert-snapshot",
                Messages.get("snapshots.revert"),
                derive(this::revertObstacle),
                () -> formOnSelected((context, snapshot) -> new RevertForm(context, snapshot).form())
                        .ifPresent(prompts::fill));
        describe = new Command(
                "describe-snapshot",
                Messages.get("snapshots.describe"),
                derive(this::selectionObstacle),
                () -> formOnSelected(SnapshotsViewModel::descriptionForm).ifPresent(prompts::fill));
        delete = new Command(
                "delete-snapshot",
                Messages.get("snapshots.delete"),
                derive(this::selectionObstacle),
                () -> formOnSelected(DeleteForm::of).ifPresent(prompts::fill));
        refresh = Command.always("refresh-snapshots", Messages.get("snapshots.refresh"), this::readAll);

        loader.changed().listen(this::update);
        editor.config().selection().changed().listen(this::followSelection);
        // Only while in view, since the jobs outlive a machine's window.
        jobs.changed().changes().when(inView).subscribe((before, after) -> changed.fire());
        followSelection();
    }

    /** Whether the page is the one on top of its tab. */
    ObservableValue<Boolean> showing() {
        return showing;
    }

    void setInView(boolean shown) {
        inView.set(shown);
        distrusted = true;
        loader.setInView(shown);
    }

    /** Looks for new and deleted snapshots. */
    void poll() {
        if (!loader.isUnsupported()) {
            loader.reload();
        }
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

    /** The snapshots that would give a corrupt disk if reverted to. */
    List<Snapshot> broken() {
        return advice.map(SnapshotAdvice::broken).orElse(List.of());
    }

    Optional<Blank> blank() {
        if (machine.filter(MachineViewModel::isPresent).isEmpty()) {
            return Optional.of(Blank.of(
                    Blank.Kind.OFFLINE,
                    Messages.get("snapshots.unreadable"),
                    Messages.get("common.unavailableBecause", editor.obstacle())));
        }
        if (loader.isUnsupported()) {
            return Optional.of(Blank.of(
                    Blank.Kind.EMPTY,
                    Messages.get("snapshots.unsupported"),
                    Messages.get("snapshots.unsupported.text")));
        }
        if (loader.failure().isPresent()) {
            Failure problem = loader.failure().get();
            return Optional.of(new Blank(
                    Blank.Kind.FAILED,
                    Messages.get("snapshots.unreadable"),
                    problem.cause().toString(),
                    problem.detail(),
                    List.of(Command.always("reread", Messages.get("hosts.retry"), this::readAll))));
        }
        if (advice.isEmpty()) {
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

    /** Why the snapshot cannot be reverted to, and what to do instead; empty if it can. */
    String caveat(Snapshot snapshot) {
        return advice.map(known -> known.revertObstacle(snapshot))
                .orElse(Text.NONE)
                .toString();
    }

    private void readAll() {
        distrusted = true;
        loader.reload();
    }

    private HostQuery<SnapshotQueries.Reading> query(MachineViewModel subject) {
        Optional<SnapshotQueries.Reading> known = loader.value().filter(unused -> !distrusted);
        distrusted = false;
        return SnapshotQueries.snapshots(subject.domain(), known);
    }

    private void followSelection() {
        Optional<MachineViewModel> wanted = editor.config().selection().get().filter(MachineViewModel::isPresent);
        if (wanted.equals(loader.subject())) {
            poll();
        }
        loader.setSubject(wanted);
        update();
    }

    private void update() {
        Optional<MachineViewModel> selected = editor.config().selection().get();
        if (!loader.value().equals(reading)) {
            // Someone else's external snapshot changes the disks without an event, and the other tabs should know.
            if (reading.isPresent()
                    && loader.value().filter(now -> !now.tree().equals(tree)).isPresent()) {
                loader.subject().ifPresent(MachineViewModel::refresh);
            }
            reading = loader.value();
            advice = reading.map(now ->
                    SnapshotAdvice.of(now.tree(), XmlParser.parseTrusted(now.domainXml()), now.revertsExternal()));
        }
        SnapshotTree read = advice.map(SnapshotAdvice::tree).orElse(SnapshotTree.EMPTY);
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
        if (loader.isUnsupported()) {
            return Messages.get("snapshots.obstacle.unsupported");
        }
        if (advice.isEmpty() || loader.failure().isPresent()) {
            return Messages.get("snapshots.obstacle.unread");
        }
        return machine.filter(jobs::isBusy).isPresent() ? Messages.get("machines.obstacle.busy") : "";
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
        return advice.filter(SnapshotAdvice::hasBlockJob).isPresent()
                ? Messages.get("snapshots.obstacle.blockJob")
                : "";
    }

    private Optional<SnapshotContext> context() {
        return machine.flatMap(
                subject -> advice.map(known -> new SnapshotContext(jobs, subject, known, this::readAll)));
    }

    private Optional<FormViewModel> formOnSelected(BiFunction<SnapshotContext, Snapshot, FormViewModel> form) {
        return context().flatMap(context -> selected().map(snapshot -> form.apply(context, snapshot)));
    }

    private static FormViewModel descriptionForm(SnapshotContext context, Snapshot snapshot) {
        Field description = CreateForm.descriptionField(snapshot.description());
        return new FormViewModel(
                Messages.get(
                        "snapshots.describe.job",
                        snapshot.name(),
                        context.machine().name()),
                "",
                Messages.get("common.save"),
                List.of(description),
                () -> description.isChanged()
                        ? context.run(new DescribeSnapshot(
                                context.host(),
                                context.machine().domain(),
                                snapshot,
                                description.text().strip()))
                        : completedFuture(true));
    }

    private static String firstOf(String... obstacles) {
        return Stream.of(obstacles).filter(text -> !text.isEmpty()).findFirst().orElse("");
    }
}
