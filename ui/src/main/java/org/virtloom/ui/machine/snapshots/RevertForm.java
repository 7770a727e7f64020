package org.virtloom.ui.machine.snapshots;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotText;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;

/** The form that returns to a snapshot, after keeping the present state in another if the user likes. */
final class RevertForm implements CheckedForm.Subject {
    private final SnapshotJobs jobs;
    private final SnapshotAdvice advice;
    private final Snapshot target;
    private final Domain domain;
    private final Field into;
    private final Field keep;
    private final Field keptName;
    private final Field force = CreateForm.flag("force", Messages.get("snapshots.revert.force"), false);
    private final BooleanProperty risky = new SimpleBooleanProperty();
    private final BooleanProperty kept = new SimpleBooleanProperty();

    RevertForm(SnapshotJobs jobs, SnapshotAdvice advice, Snapshot target) {
        this.jobs = jobs;
        this.advice = advice;
        this.target = target;
        domain = jobs.machine().domain();
        into = intoField();
        String obstacle = keepObstacle();
        keep = CreateForm.flag("keep", Messages.get("snapshots.revert.keep"), obstacle.isEmpty())
                .lock(obstacle)
                .shownWhen(kept.not());
        keptName = new Field(
                        "name",
                        Messages.get("snapshots.revert.keptName"),
                        Field.Kind.TEXT,
                        SnapshotText.freshName("before-revert", advice.tree()))
                .check(text -> SnapshotText.checkName(text.strip(), advice.keepingKind(target), advice.tree()))
                .shownWhen(keep.isAnyOf(Field.ON));
    }

    CheckedForm form() {
        List<Field> fields = new ArrayList<>(List.of(into, keep, keptName));
        if (domain.managedSave()) {
            fields.add(CreateForm.flag("discard-save", Messages.get("snapshots.revert.discardSave"), false)
                    .required());
        }
        if (advice.revertSpoilsOverlays(target)) {
            fields.add(CreateForm.flag("discard-overlays", Messages.get("snapshots.revert.discardOverlays"), false)
                    .required());
        }
        fields.add(force.required().shownWhen(risky));
        List<String> paragraphs = new ArrayList<>(
                List.of(Messages.get("snapshots.revert.intro", Units.dateAndTime(target.createdSeconds() * 1000))));
        if (!target.hasMemory() && domain.state().isActive()) {
            paragraphs.add(Messages.get("snapshots.revert.powersOff"));
        }
        if (domain.managedSave()) {
            paragraphs.add(Messages.get("snapshots.revert.hasSave"));
        }
        advice.revertWarnings(target).forEach(warning -> paragraphs.add(warning.toString()));
        return new CheckedForm(
                jobs,
                advice,
                new CheckedForm.Wording(
                        Messages.get("snapshots.revert.title", domain.name(), target.name()),
                        String.join("\n\n", paragraphs),
                        Messages.get("snapshots.revert.button")),
                fields,
                this,
                this::submit);
    }

    @Override
    public Set<String> images() {
        return Stream.concat(target.files(), target.disks().stream().map(disk -> advice.activeImage(disk.target())))
                .collect(Collectors.toSet());
    }

    @Override
    public List<Finding> findings(SnapshotChecks checks) {
        return checks.ofRevert(target, isKept());
    }

    private String keepObstacle() {
        if (domain.state() == DomainState.SUSPENDED) {
            return Messages.get("snapshots.cannot.keepAsleep");
        }
        return target.isExternal() && domain.managedSave()
                ? jobs.overlayObstacle()
                : advice.keepObstacle(target).toString();
    }

    private boolean isKept() {
        return keep.isOn() || kept.get();
    }

    private CompletableFuture<?> submit() {
        Executor ui = jobs.jobs().ui();
        Reversion reversion =
                new Reversion(target, Reversion.Into.valueOf(into.text()), force.isOn(), domain.managedSave());
        CompletableFuture<?> safe =
                keep.isOn() ? jobs.create(presentState()).thenRunAsync(this::markKept, ui) : completedFuture(true);
        return safe.thenComposeAsync(done -> jobs.revert(reversion, isKept() || !advice.needsCorrecting(target)), ui)
                .whenCompleteAsync(
                        (done, failure) -> {
                            if (failure != null
                                    && Futures.unwrap(failure) instanceof LibvirtException refused
                                    && refused.is(ErrorCode.REVERT_RISKY)) {
                                risky.set(true);
                            }
                        },
                        ui);
    }

    // A second try at the revert must not take the snapshot again.
    private void markKept() {
        kept.set(true);
        keep.value().set("");
    }

    private NewSnapshot presentState() {
        SnapshotKind kind = advice.keepingKind(target);
        SnapshotFiles files = SnapshotFiles.of(jobs.machine(), advice);
        Map<String, String> overlays = new LinkedHashMap<>();
        if (kind.isExternal()) {
            advice.disks()
                    .forEach(disk -> overlays.put(
                            disk.target(),
                            disk.writable()
                                            && (disk.wanted()
                                                    || target.disk(disk.target())
                                                            .isPresent())
                                    ? files.overlay(disk)
                                    : ""));
        }
        return new NewSnapshot(
                keptName.text().strip(),
                Messages.get("snapshots.revert.keptDescription", target.name()),
                kind,
                overlays,
                Optional.of(new MemoryFile(files.memory())).filter(file -> kind == SnapshotKind.WITH_MEMORY),
                false,
                false);
    }

    private Field intoField() {
        List<Field.Choice> choices = new ArrayList<>();
        // A transient machine that is left off is gone.
        if (target.hasMemory() || domain.persistent()) {
            choices.add(new Field.Choice(
                    Reversion.Into.AS_RECORDED.name(),
                    target.hasMemory()
                            ? Messages.get("snapshots.revert.asRecorded", target.stateWords())
                            : Messages.of("machines.state", DomainState.SHUT_OFF)));
        }
        for (Reversion.Into state : List.of(Reversion.Into.RUNNING, Reversion.Into.PAUSED)) {
            if (!target.hasMemory()) {
                choices.add(new Field.Choice(state.name(), Messages.of("snapshots.revert.boot", state)));
            } else if (!target.state().equals(Words.of(state))) {
                choices.add(new Field.Choice(state.name(), Messages.get("machines.state." + state.name())));
            }
        }
        return new Field(
                        "into",
                        Messages.get("snapshots.revert.into"),
                        Field.Kind.CHOICE,
                        choices.get(0).value())
                .offer(choices);
    }
}
