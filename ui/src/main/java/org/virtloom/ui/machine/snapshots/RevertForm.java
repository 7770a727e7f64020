package org.virtloom.ui.machine.snapshots;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.snapshot.RevertToSnapshot;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The form that reverts to a snapshot. It can first save the current state in another snapshot. */
final class RevertForm {
    private final SnapshotContext context;
    private final Snapshot target;
    private final Domain domain;
    private final Field into;
    private final Field keep;
    private final Field keptName;
    private final Field force = CreateForm.flag("force", Messages.get("snapshots.revert.force"), false);
    private final BooleanProperty risky = new SimpleBooleanProperty();
    private final BooleanProperty kept = new SimpleBooleanProperty();

    RevertForm(SnapshotContext context, Snapshot target) {
        this.context = context;
        this.target = target;
        domain = context.machine().domain();
        into = intoField();
        SnapshotAdvice advice = context.advice();
        Text obstacle = context.rules().keepObstacle(target);
        keep = CreateForm.flag("keep", Messages.get("snapshots.revert.keep"), obstacle.isEmpty())
                .lock(obstacle.toString())
                .shownWhen(kept.not());
        keptName = new Field(
                        "name",
                        Messages.get("snapshots.revert.keptName"),
                        Field.Kind.TEXT,
                        SnapshotText.freshName("before-revert", advice.tree()))
                .check(text -> SnapshotText.checkName(text.strip(), advice.keepingKind(target), advice.tree()))
                .shownWhen(keep.isAnyOf(Field.ON));
    }

    FormViewModel form() {
        CheckedForm<RevertToSnapshot.Plan, Done> checks = new CheckedForm<>(
                        context.jobs(), context.machine(), this::operation)
                .following(List.of(keep, keptName));
        checks.check();
        String intro = Messages.get(
                "snapshots.revert.intro",
                domain.name(),
                target.name(),
                Units.dateAndTime(target.createdSeconds() * 1000));
        boolean powersOff = !target.hasMemory() && domain.state().isActive();
        return new FormViewModel(
                        Messages.get("snapshots.revert.title", domain.name(), target.name()),
                        powersOff ? intro + "\n\n" + Messages.get("snapshots.revert.powersOff", domain.name()) : intro,
                        Messages.get("snapshots.revert.button"),
                        List.of(into, keep, keptName, force.required().shownWhen(risky), checks.field()),
                        () -> context.reloading(checks.submit()).thenApply(this::prepareRetry))
                .destructive();
    }

    private RevertToSnapshot operation() throws InputException {
        if (!keptName.problem().isEmpty()) {
            throw new InputException(Text.verbatim(keptName.problem()));
        }
        return new RevertToSnapshot(
                context.host(),
                domain,
                target,
                Reversion.Into.valueOf(into.text()),
                force.isOn(),
                Optional.of(keptName.text().strip()).filter(name -> keep.isOn()));
    }

    private Outcome<Done> prepareRetry(Outcome<Done> outcome) {
        risky.set(risky.get() || RevertToSnapshot.wantsForce(outcome));
        // The new snapshot is taken first, so retrying the revert must not take it again.
        if (outcome.is(Outcome.Kind.PARTLY_DONE) && keep.isOn()) {
            kept.set(true);
            keep.value().set("");
        }
        return outcome;
    }

    private Field intoField() {
        List<Field.Choice> choices = new ArrayList<>();
        // A transient machine would disappear if it were left shut off.
        if (target.hasMemory() || domain.persistent()) {
            choices.add(new Field.Choice(
                    Reversion.Into.AS_RECORDED.name(),
                    target.hasMemory()
                            ? Messages.get("snapshots.revert.asRecorded", target.stateWords())
                            : DomainState.SHUT_OFF.words().toString()));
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
