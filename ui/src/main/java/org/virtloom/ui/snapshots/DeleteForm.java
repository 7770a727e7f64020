package org.virtloom.ui.snapshots;

import java.util.List;
import java.util.function.Supplier;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.common.FormViewModel;

/** The form that deletes a snapshot: with or without its children, and with or without its data. */
final class DeleteForm {
    private static final String DATA = "data";
    private static final String METADATA = "metadata";

    private DeleteForm() {}

    static FormViewModel of(SnapshotJobs jobs, SnapshotAdvice advice, Snapshot snapshot) {
        SnapshotTree tree = advice.tree();
        int descendants = tree.family(snapshot).size() - 1;
        String obstacle = advice.deleteObstacle(Deletion.of(tree, snapshot, false, false));
        boolean onlyRecordLeft = advice.isBroken(snapshot) && !obstacle.isEmpty();
        Field children = CreateForm.flag("children", Messages.count("snapshots.delete.children", descendants), false);
        Field what = new Field("what", Messages.get("snapshots.delete.what"), Field.Kind.CHOICE, onlyRecordLeft ? METADATA : DATA)
                .offer(List.of(
                        new Field.Choice(DATA, Messages.get("snapshots.delete.data")),
                        new Field.Choice(METADATA, Messages.get("snapshots.delete.metadata"))));
        Supplier<Deletion> deletion =
                () -> Deletion.of(tree, snapshot, children.isOn(), what.text().equals(METADATA));
        what.check(unused -> {
            String refusal = advice.deleteObstacle(deletion.get());
            if (!refusal.isEmpty()) {
                throw new InputException(refusal);
            }
        });
        String consequence = snapshot.isExternal()
                ? Messages.get("snapshots.delete.introExternal")
                : Messages.get("snapshots.delete.introInternal");
        return new FormViewModel(
                        Messages.get("snapshots.delete.title", snapshot.name(), jobs.machine().name()),
                        onlyRecordLeft ? obstacle : consequence,
                        Messages.get("snapshots.delete.button"),
                        descendants > 0 ? List.of(what, children) : List.of(what),
                        () -> jobs.delete(deletion.get()))
                .destructive();
    }
}
