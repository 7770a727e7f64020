package org.virtloom.ui.fleet.bulk;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.power.PowerSequence;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** Starts or shuts down a selection one machine at a time: first the order and the options, then the report. */
final class OrderViewModel {
    final OrderOptions options;
    final ObservableList<BulkRow> rows;
    final Signal changed = new Signal();

    private final JobsViewModel jobs;
    private final Consumer<OrderViewModel> show;
    private Optional<PowerSequence> running = Optional.empty();
    private Optional<Outcome<Done>> ended = Optional.empty();

    OrderViewModel(
            OrderOptions options, List<MachineViewModel> machines, JobsViewModel jobs, Consumer<OrderViewModel> show) {
        this.options = options;
        this.jobs = jobs;
        this.show = show;
        rows = FXCollections.observableArrayList(
                options.propose(machines).stream().map(BulkRow::new).toList());
        options.fields().forEach(field -> field.value().subscribe((before, after) -> plan()));
        plan();
    }

    String title() {
        return options.starting ? Messages.get("order.start") : Messages.get("order.shutDown");
    }

    boolean isRunning() {
        return running.isPresent();
    }

    boolean isStopping() {
        return running.filter(PowerSequence::isStopping).isPresent();
    }

    boolean hasBegun() {
        return isRunning() || ended.isPresent();
    }

    boolean isComplete() {
        return ended.filter(Outcome::isSuccess).isPresent();
    }

    String statusLine() {
        if (isRunning()) {
            return isStopping()
                    ? Messages.get("order.stopping")
                    : running.orElseThrow().job().note().toString();
        }
        if (ended.isEmpty()) {
            return Messages.get("order.howToMove");
        }
        // Repeat the cause here, since a row truncates long text.
        return Messages.get(
                        "order.someDone",
                        rows.stream().filter(row -> row.is(BulkRow.State.DONE)).count(),
                        rows.size())
                + rows.stream()
                        .filter(row -> row.is(BulkRow.State.FAILED))
                        .findFirst()
                        .map(row -> " " + row.status.get().text())
                        .orElse("");
    }

    /** Whether the row at one place can go to another. */
    boolean canMove(int from, int to) {
        return !isRunning() && from != to && Math.min(from, to) >= 0 && Math.max(from, to) < rows.size();
    }

    void move(int from, int to) {
        if (canMove(from, to)) {
            rows.add(to, rows.remove(from));
            changed.fire();
        }
    }

    void reverse() {
        if (!isRunning()) {
            FXCollections.reverse(rows);
            changed.fire();
        }
    }

    /** If it can force machines off, its button is not the default button, so Enter does not press it. */
    Command run(boolean forcing) {
        String label = options.starting
                ? Messages.of("lifecycle.action", LifecycleAction.START)
                : Messages.of("lifecycle.action", LifecycleAction.SHUT_DOWN);
        return new Command(
                forcing ? "order-run-forcing" : "order-run",
                label,
                changed.changes().map(unused -> forcing == options.forces() ? obstacle() : Messages.get("order.force")),
                this::run);
    }

    Command stop() {
        return Command.always(
                "order-stop", Messages.get("order.stop"), () -> running.ifPresent(PowerSequence::stopAfterCurrent));
    }

    Command stopWaiting() {
        return Command.always(
                "order-stop-waiting",
                Messages.get("jobs.lost.stopWaiting"),
                () -> running.ifPresent(PowerSequence::stopWaiting));
    }

    private String obstacle() {
        if (isRunning()) {
            return Messages.get("jobs.working");
        }
        return isComplete() ? statusLine() : options.problem();
    }

    private String obstacle(MachineViewModel machine) {
        if (!machine.changeObstacle().isEmpty()) {
            return machine.changeObstacle();
        }
        return jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "";
    }

    private void plan() {
        if (!hasBegun()) {
            for (BulkRow row : rows) {
                String obstacle = obstacle(row.machine).isEmpty()
                        ? options.obstacle(row.machine)
                        : Messages.get("order.plan.cannot", obstacle(row.machine));
                row.set(
                        obstacle.isEmpty() ? BulkRow.State.READY : BulkRow.State.FAILED,
                        obstacle.isEmpty() ? options.plan(row.machine) : obstacle);
            }
        }
        changed.fire();
    }

    /** After a stop or a failure, this continues with the machines that are not done. */
    private void run() {
        options.remember(rows.stream().map(row -> row.machine).toList());
        List<BulkRow> chosen =
                rows.stream().filter(row -> !row.is(BulkRow.State.DONE)).toList();
        chosen.forEach(row -> row.set(BulkRow.State.WAITING, Messages.get("migration.stage.WAITING")));
        Iterator<BulkRow> next = chosen.iterator();
        PowerSequence sequence = new PowerSequence(
                Text.verbatim(Messages.get("fleet.bulk.title", title(), chosen.size())),
                chosen.stream().map(row -> turn(row.machine)).toList(),
                options.goesOn(),
                jobs.ui(),
                job -> follow(next.next(), job));
        running = Optional.of(sequence);
        sequence.job().listen(() -> jobs.ui().execute(changed::fire));
        jobs.track(this, sequence.job());
        sequence.start(List.of(Job.Action.of("order-show", Text.of("migration.show"), () -> show.accept(this))));
        Futures.whenDone(sequence.job().outcome(), jobs.ui(), this::end, never -> {});
        changed.fire();
    }

    // The machine's state is left to the operation, which reads it from the host.
    private PowerSequence.Turn turn(MachineViewModel machine) {
        return new PowerSequence.Turn(
                machine.name(),
                options.operation(machine),
                () -> obstacle(machine).isEmpty()
                        ? Text.NONE
                        : Text.of("order.refused", machine.name(), obstacle(machine)));
    }

    private void follow(BulkRow row, Job<?> job) {
        Runnable showNote = () -> {
            if (!job.outcome().isDone()) {
                row.set(
                        BulkRow.State.WORKING,
                        job.note().isEmpty()
                                ? Messages.get("jobs.working")
                                : job.note().toString());
            }
        };
        row.set(BulkRow.State.WORKING, Messages.get("jobs.working"));
        job.listen(() -> jobs.ui().execute(showNote));
        showNote.run();
        Futures.whenDone(
                job.outcome(),
                jobs.ui(),
                outcome -> row.status.set(new BulkRow.Status(
                        outcome.isSuccess() ? BulkRow.State.DONE : BulkRow.State.FAILED,
                        outcome.text().toString(),
                        outcome.detail())),
                never -> {});
    }

    private void end(Outcome<Done> outcome) {
        boolean wanted = outcome.isSuccess() || isStopping();
        running = Optional.empty();
        ended = Optional.of(outcome);
        rows.stream()
                .filter(row -> row.is(BulkRow.State.WAITING))
                .forEach(row -> row.set(BulkRow.State.SKIPPED, Messages.get("order.leftAlone")));
        changed.fire();
        if (!wanted) {
            show.accept(this);
        }
    }
}
