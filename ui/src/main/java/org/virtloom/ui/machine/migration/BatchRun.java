package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** Runs the migrations of a plan, a few at a time. One that fails does not stop the rest. */
final class BatchRun {
    private final List<MigrationRun> runs;
    private final int planned;
    private final BatchPurpose purpose;
    private final Signal changed;
    private final Job<Done> job;

    BatchRun(
            BatchPurpose purpose,
            List<BatchRow> rows,
            int atOnce,
            JobsViewModel jobs,
            Runnable showPlan,
            Signal changed) {
        this.purpose = purpose;
        this.changed = changed;
        runs = rows.stream().flatMap(row -> row.run.stream()).toList();
        planned = rows.size();
        job = new Job<>(Job.Description.of(Text.verbatim(purpose.title()), ""), jobs.scheduler());
        for (MigrationRun run : runs) {
            run.ending().subscribe((before, after) -> report());
            run.job.text().subscribe((before, after) -> report());
            run.oldCopyNews().subscribe((before, after) -> changed.fire());
        }
        jobs.track(this, job);
        QueuedJob.runAll(runs.stream().map(run -> run.queued).toList(), atOnce);
        Command stop = stop();
        stopObstacle()
                .subscribe(obstacle -> job.setActions(List.of(
                        Job.Action.of("show-plan", Text.of("migration.show"), showPlan),
                        new Job.Action(
                                stop.id(), Text.verbatim(stop.label()), Text.verbatim(obstacle), stop.action()))));
        report();
    }

    Command stop() {
        return new Command(
                "stop-batch",
                Messages.get("migration.batch.stop"),
                stopObstacle(),
                () -> runs.forEach(run -> run.queued.withdraw()));
    }

    String text() {
        return Text.sentences(words(), isOver() ? purpose.result(moved()) : Text.NONE)
                .toString();
    }

    boolean isOver() {
        return runs.stream().allMatch(run -> run.ending().getValue().isPresent());
    }

    /** The moved machines as they were on their source hosts, which may still list them for a moment. */
    Set<MachineViewModel> moved() {
        return runs.stream()
                .filter(MigrationRun::hasMoved)
                .map(run -> run.order.machine())
                .collect(Collectors.toSet());
    }

    List<MigrationRun> withOldCopies() {
        return runs.stream().filter(MigrationRun::hasOldCopy).toList();
    }

    private ObservableValue<String> stopObstacle() {
        return changed.changes()
                .map(unused -> runs.stream().anyMatch(run -> run.queued.isWaiting())
                        ? ""
                        : Messages.get("migration.batch.noneWaiting"));
    }

    private Text words() {
        return Text.sentences(
                Text.of("migration.batch.moved", moved().size(), planned),
                troubled().isEmpty() ? Text.NONE : Text.of("migration.batch.failed", Listing.of(troubled())));
    }

    private void report() {
        job.setNote(words());
        if (isOver()) {
            // Entering or leaving maintenance is not complete while any machine of the plan has not moved.
            boolean complete =
                    troubled().isEmpty() && (purpose instanceof BatchPurpose.Move || moved().size() == planned);
            Outcome.Kind trouble = moved().isEmpty() ? Outcome.Kind.FAILED : Outcome.Kind.PARTLY_DONE;
            job.end(Outcome.of(complete ? Outcome.Kind.SUCCEEDED : trouble, words()));
        }
        changed.fire();
    }

    private List<String> troubled() {
        return runs.stream()
                .filter(run ->
                        run.ending().getValue().filter(Outcome::isTrouble).isPresent())
                .map(run -> run.order.machine().name())
                .toList();
    }
}
