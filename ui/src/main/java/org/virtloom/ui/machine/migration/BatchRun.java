package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.jobs.LegacyDescription;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** Runs the migrations of a plan, a few at a time. One that fails does not stop the rest. */
final class BatchRun {
    private final List<MigrationRun> runs;
    private final int planned;
    private final int atOnce;
    private final Signal changed;
    private final JobControl control = JobControl.alongside();
    private final CompletableFuture<String> told = new CompletableFuture<>();
    private boolean stopping;

    BatchRun(String title, List<BatchRow> rows, int atOnce, JobsViewModel jobs, Runnable showPlan, Signal changed) {
        this.atOnce = atOnce;
        this.changed = changed;
        runs = rows.stream().flatMap(row -> row.run.stream()).toList();
        planned = rows.size();
        for (MigrationRun run : runs) {
            run.ending().subscribe((before, after) -> advance());
            run.control.progress().subscribe((before, after) -> changed.fire());
            run.control.note().subscribe((before, after) -> changed.fire());
        }
        control.commands().addAll(Command.always("show-plan", Messages.get("migration.show"), showPlan), stop());
        jobs.track(new LegacyDescription(this, title, ""), told, control);
        advance();
    }

    Command stop() {
        return new Command(
                "stop-batch",
                Messages.get("migration.batch.stop"),
                changed.changes()
                        .map(unused -> runs.stream().anyMatch(MigrationRun::isWaiting)
                                ? ""
                                : Messages.get("migration.batch.noneWaiting")),
                () -> {
                    stopping = true;
                    runs.forEach(MigrationRun::withdraw);
                });
    }

    String text() {
        long moved = endings().filter(MigrationRun.Ending::moved).count();
        List<String> failed = troubled();
        return Messages.get("migration.batch.moved", moved, planned)
                + (failed.isEmpty() ? "" : " " + Messages.get("migration.batch.failed", Listing.of(failed)));
    }

    private void advance() {
        long running = runs.stream()
                .filter(run -> !run.isWaiting() && run.ending().getValue().isEmpty())
                .count();
        runs.stream()
                .filter(run -> run.isWaiting() && !stopping)
                .limit(Math.max(0, atOnce - running))
                .toList()
                .forEach(MigrationRun::start);
        control.note().set(text());
        if (endings().count() == runs.size()) {
            if (troubled().isEmpty()) {
                told.complete(text());
            } else {
                told.completeExceptionally(new ExplainedException(Text.verbatim(text()), ""));
            }
        }
        changed.fire();
    }

    private List<String> troubled() {
        return runs.stream()
                .filter(run -> run.ending()
                        .getValue()
                        .filter(end -> end.result() == MigrationRun.Result.FAILED
                                || end.result() == MigrationRun.Result.UNSETTLED)
                        .isPresent())
                .map(run -> run.order.machine().name())
                .toList();
    }

    private Stream<MigrationRun.Ending> endings() {
        return runs.stream().flatMap(run -> run.ending().getValue().stream());
    }
}
