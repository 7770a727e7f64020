package org.virtloom.ui.fleet.bulk;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** One action on many machines: first the confirmation, then the report. One failure does not stop the rest. */
final class BulkViewModel {
    // Leaves one of a connection's three slow calls free for the user's next click.
    private static final int AT_ONCE_ON_A_HOST = 2;

    final BulkAction action;
    final List<BulkRow> rows;
    final Signal changed = new Signal();

    private final JobsViewModel jobs;
    private final Consumer<BulkViewModel> show;
    private final Map<HostViewModel, Queue<BulkRow>> waiting = new HashMap<>();
    private Optional<Job<Done>> job = Optional.empty();
    private int unfinished;
    private boolean begun;

    BulkViewModel(
            BulkAction action, List<MachineViewModel> machines, JobsViewModel jobs, Consumer<BulkViewModel> show) {
        this.action = action;
        this.jobs = jobs;
        this.show = show;
        rows = machines.stream().map(BulkRow::new).toList();
        rows.stream()
                .filter(this::admit)
                .forEach(row -> row.set(
                        BulkRow.State.READY,
                        row.machine.domain().persistent()
                                ? Messages.get("migration.batch.ready")
                                : Messages.get("fleet.bulk.transient")));
        action.fields().forEach(field -> field.value().subscribe((before, after) -> changed.fire()));
    }

    String title() {
        return Messages.get("fleet.bulk.title", action.label(), rows.size());
    }

    boolean hasBegun() {
        return begun;
    }

    boolean isRunning() {
        return unfinished > 0;
    }

    long count(BulkRow.State state) {
        return rows.stream().filter(row -> row.is(state)).count();
    }

    String statusLine() {
        if (!begun) {
            // A field that the user has edited shows its own problem.
            boolean shownByField = count(BulkRow.State.READY) > 0
                    && action.fields().stream()
                            .anyMatch(field ->
                                    field.isChanged() && !field.problem().isEmpty());
            return obstacle().isEmpty() || shownByField
                    ? Messages.get("fleet.bulk.plan", count(BulkRow.State.READY), rows.size())
                    : obstacle();
        }
        return Messages.get(
                        "fleet.bulk.tally",
                        count(BulkRow.State.DONE),
                        count(BulkRow.State.FAILED),
                        count(BulkRow.State.SKIPPED))
                + (isRunning() ? " " + Messages.get("fleet.bulk.left", unfinished) : "");
    }

    Command start() {
        return new Command(
                "bulk-start",
                action.label(),
                changed.changes().map(unused -> begun ? Messages.get("jobs.working") : obstacle()),
                () -> run(BulkRow.State.READY));
    }

    Command retry() {
        return new Command(
                "bulk-retry",
                Messages.get("fleet.bulk.retry"),
                changed.changes().map(unused -> isRunning() ? Messages.get("jobs.working") : fieldProblem()),
                () -> run(BulkRow.State.FAILED));
    }

    Command stop() {
        return Command.always("bulk-stop", Messages.get("migration.batch.stop"), () -> {
            for (Queue<BulkRow> queue : waiting.values()) {
                unfinished -= queue.size();
                queue.forEach(row -> row.set(BulkRow.State.SKIPPED, Messages.get("common.cancelled")));
                queue.clear();
            }
            report();
        });
    }

    private String fieldProblem() {
        return action.fields().stream()
                .map(Field::problem)
                .filter(problem -> !problem.isEmpty())
                .findFirst()
                .orElse("");
    }

    private String obstacle() {
        return count(BulkRow.State.READY) == 0 ? Messages.get("fleet.bulk.noneCan") : fieldProblem();
    }

    /** A disconnected host may reconnect, so this counts as a failure that can be retried. */
    private boolean admit(BulkRow row) {
        MachineViewModel machine = row.machine;
        String obstacle = Stream.of(
                        machine.changeObstacle(),
                        action.obstacle().apply(machine),
                        jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "")
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        if (!obstacle.isEmpty()) {
            row.set(
                    begun && machine.isStale() ? BulkRow.State.FAILED : BulkRow.State.SKIPPED,
                    Messages.get("fleet.bulk.skipped", obstacle));
        }
        return obstacle.isEmpty();
    }

    private void run(BulkRow.State those) {
        List<BulkRow> chosen = rows.stream().filter(row -> row.is(those)).toList();
        begun = true;
        unfinished = chosen.size();
        for (BulkRow row : chosen) {
            row.set(BulkRow.State.WAITING, Messages.get("migration.stage.WAITING"));
            waiting.computeIfAbsent(row.machine.host(), host -> new ArrayDeque<>())
                    .add(row);
        }
        String commands = chosen.stream()
                .map(row -> action.operation().apply(row.machine).description().virsh())
                .collect(Collectors.joining("\n"));
        Job<Done> whole = new Job<>(Job.Description.of(Text.verbatim(title()), commands), jobs.scheduler());
        whole.setActions(List.of(
                Job.Action.of("bulk-show", Text.of("migration.show"), () -> show.accept(this)),
                Job.Action.of("bulk-stop", Text.of("migration.batch.stop"), stop()::run)));
        whole.setQuitWarning(Text.of("fleet.bulk.quit", title()));
        job = Optional.of(whole);
        jobs.track(this, whole);
        waiting.values().forEach(queue -> IntStream.range(0, AT_ONCE_ON_A_HOST).forEach(slot -> next(queue)));
    }

    private void next(Queue<BulkRow> queue) {
        BulkRow row = queue.poll();
        for (; row != null && !admit(row); row = queue.poll()) {
            unfinished--;
        }
        if (row != null) {
            perform(row, queue);
        }
        report();
    }

    private void perform(BulkRow row, Queue<BulkRow> queue) {
        row.set(BulkRow.State.WORKING, Messages.get("jobs.working"));
        Futures.whenDone(
                action.operation().apply(row.machine).run(Accepted.NONE).outcome(),
                jobs.ui(),
                outcome -> {
                    row.status.set(new BulkRow.Status(
                            outcome.isSuccess() ? BulkRow.State.DONE : BulkRow.State.FAILED,
                            outcome.text().toString(),
                            outcome.detail()));
                    unfinished--;
                    next(queue);
                },
                never -> {});
    }

    private void report() {
        job.ifPresent(whole -> whole.setNote(Text.verbatim(statusLine())));
        job.filter(whole -> !isRunning()).ifPresent(this::end);
        changed.fire();
    }

    private void end(Job<Done> whole) {
        job = Optional.empty();
        String failures = rows.stream()
                .filter(row -> row.is(BulkRow.State.FAILED))
                .map(row -> row.machine.name() + ": " + row.status.get().text())
                .collect(Collectors.joining("\n"));
        if (failures.isEmpty()) {
            whole.end(Outcome.succeeded(Text.verbatim(statusLine())));
            return;
        }
        whole.end(Outcome.of(
                count(BulkRow.State.DONE) > 0 ? Outcome.Kind.PARTLY_DONE : Outcome.Kind.FAILED,
                new Failure(Text.verbatim(statusLine()), failures)));
        show.accept(this);
    }
}
