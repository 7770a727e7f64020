package org.virtloom.ui.machine.snapshots;

import java.util.List;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.snapshot.DeleteSnapshot;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Fix;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that deletes a snapshot: with or without its children, and with or without its data. */
final class DeleteForm {
    private static final String DATA = "data";
    private static final String METADATA = "metadata";

    private DeleteForm() {}

    static FormViewModel of(SnapshotContext context, Snapshot snapshot) {
        SnapshotAdvice advice = context.advice();
        int descendants = advice.tree().family(snapshot).size() - 1;
        Text obstacleAlone = advice.deleteObstacle(Deletion.of(advice.tree(), snapshot, false, false));
        boolean onlyRecordLeft = advice.isBroken(snapshot) && !obstacleAlone.isEmpty();
        Field children = CreateForm.flag("children", Messages.get("snapshots.delete.children", descendants), false)
                .shownWhen(new SimpleBooleanProperty(descendants > 0));
        Field what = new Field(
                        "what",
                        Messages.get("snapshots.delete.what"),
                        Field.Kind.CHOICE,
                        onlyRecordLeft ? METADATA : DATA)
                .offer(List.of(
                        new Field.Choice(DATA, Messages.get("snapshots.delete.data")),
                        new Field.Choice(METADATA, Messages.get("snapshots.delete.metadata"))));
        CheckedForm.Request<DeleteSnapshot.Plan, Done> request = () -> {
            Deletion deletion = Deletion.of(
                    advice.tree(), snapshot, children.isOn(), what.text().equals(METADATA));

            return new DeleteSnapshot(context.host(), context.machine().domain(), deletion);
        };

        CheckedForm<DeleteSnapshot.Plan, Done> checks =
                new CheckedForm<>(context.jobs(), context.machine(), request).following(List.of(what, children));
        checks.fixes()
                .choosing(Fix.Option.RECORD_ONLY, fix -> what.value().set(METADATA))
                .choosing(
                        Fix.Option.WITH_DESCENDANTS,
                        () -> descendants > 0,
                        fix -> children.value().set(Field.ON));
        checks.check();
        String machine = context.machine().name();
        String consequence = snapshot.isExternal()
                ? Messages.get("snapshots.delete.introExternal", machine, snapshot.name())
                : Messages.get("snapshots.delete.introInternal", machine, snapshot.name());
        return new FormViewModel(
                        Messages.get(
                                "snapshots.delete.title",
                                snapshot.name(),
                                context.machine().name()),
                        onlyRecordLeft
                                ? Messages.get("snapshots.delete.introInternal", machine, snapshot.name()) + "\n\n"
                                        + obstacleAlone
                                : consequence,
                        Messages.get("snapshots.delete.button"),
                        List.of(what, children, checks.field()),
                        () -> context.reloading(checks.submit()))
                .destructive();
    }
}
