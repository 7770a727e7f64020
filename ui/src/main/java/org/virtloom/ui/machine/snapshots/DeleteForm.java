package org.virtloom.ui.machine.snapshots;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Field;

/** The form that deletes a snapshot: with or without its children, and with or without its data. */
final class DeleteForm implements CheckedForm.Subject {
    private static final String DATA = "data";
    private static final String METADATA = "metadata";

    private final SnapshotJobs jobs;
    private final SnapshotAdvice advice;
    private final Snapshot snapshot;
    private final int descendants;
    private final boolean onlyRecordLeft;
    private final Field what;
    private final Field children;

    DeleteForm(SnapshotJobs jobs, SnapshotAdvice advice, Snapshot snapshot) {
        this.jobs = jobs;
        this.advice = advice;
        this.snapshot = snapshot;
        descendants = advice.tree().family(snapshot).size() - 1;
        onlyRecordLeft = advice.isBroken(snapshot) && !obstacleAlone().isEmpty();
        children = CreateForm.flag("children", Messages.count("snapshots.delete.children", descendants), false);
        what = new Field(
                        "what",
                        Messages.get("snapshots.delete.what"),
                        Field.Kind.CHOICE,
                        onlyRecordLeft ? METADATA : DATA)
                .offer(List.of(
                        new Field.Choice(DATA, Messages.get("snapshots.delete.data")),
                        new Field.Choice(METADATA, Messages.get("snapshots.delete.metadata"))));
    }

    CheckedForm form() {
        what.check(unused -> {
            String obstacle = obstacle(deletion());
            if (!obstacle.isEmpty()) {
                throw new InputException(Text.verbatim(obstacle));
            }
        });
        String consequence = snapshot.isExternal()
                ? Messages.get("snapshots.delete.introExternal")
                : Messages.get("snapshots.delete.introInternal");
        return new CheckedForm(
                jobs,
                advice,
                new CheckedForm.Wording(
                        Messages.get(
                                "snapshots.delete.title",
                                snapshot.name(),
                                jobs.machine().name()),
                        onlyRecordLeft ? obstacleAlone() : consequence,
                        Messages.get("snapshots.delete.button")),
                descendants > 0 ? List.of(what, children) : List.of(what),
                this,
                () -> jobs.delete(advice.plan(deletion())));
    }

    @Override
    public Set<String> images() {
        Deletion deletion = deletion();
        return obstacle(deletion).isEmpty()
                ? deletion.merged().stream().flatMap(Snapshot::files).collect(Collectors.toSet())
                : Set.of();
    }

    @Override
    public List<Finding> findings(SnapshotChecks checks) {
        return checks.ofDeletion(deletion());
    }

    private Deletion deletion() {
        return Deletion.of(advice.tree(), snapshot, children.isOn(), what.text().equals(METADATA));
    }

    private String obstacle(Deletion deletion) {
        String obstacle = advice.deleteObstacle(deletion).toString();
        if (!obstacle.isEmpty() || deletion.merged().isEmpty()) {
            return obstacle;
        }
        boolean paused = jobs.machine().domain().state() == DomainState.PAUSED;
        return paused
                        && advice.wasSavedWhilePaused()
                        && deletion.merged().stream().anyMatch(advice::isMergedWhenDeleted)
                ? Messages.get("snapshots.cannot.mergeWhilePaused")
                : jobs.overlayObstacle();
    }

    private String obstacleAlone() {
        return advice.deleteObstacle(Deletion.of(advice.tree(), snapshot, false, false))
                .toString();
    }
}
