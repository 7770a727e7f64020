package org.virtloom.ui.machine.migration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.migrate.ForgetHome;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.model.check.Fix;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.PlanWords;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FormFixes;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;

/** A plan for many machines: it proposes destinations, checks each move, and hands them to a {@link BatchRun}. */
final class BatchViewModel {
    private static final int CHECKED_AT_ONCE = 3;

    final BatchPurpose purpose;
    final List<BatchRow> rows;
    final HostLoads loads;
    final BatchPlacement placement;
    final BatchChoices choices;
    final Signal changed = new Signal();

    private final MigrationsViewModel all;
    private final Set<BatchRow> checking = new HashSet<>();
    private final Map<BatchRow, Checklist> checklists = new HashMap<>();
    private final Subscription following;
    private Optional<BatchRun> run = Optional.empty();
    private boolean proposed;
    private boolean closed;

    BatchViewModel(MigrationsViewModel all, BatchPurpose purpose) {
        this(all, purpose, purpose.machines(), new BatchChoices(purpose));
    }

    private BatchViewModel(
            MigrationsViewModel all, BatchPurpose purpose, List<MachineViewModel> machines, BatchChoices choices) {
        this.all = all;
        this.purpose = purpose;
        this.choices = choices;
        rows = machines.stream().map(BatchRow::new).toList();
        placement = new BatchPlacement(all.fleet, rows);
        loads = new HostLoads(all.fleet, all.jobs.ui());
        purpose.destination().ifPresent(host -> {
            proposed = true;
            host.connect();
            rows.forEach(row -> row.destination.set(
                    Optional.of(host).filter(unused -> HostLoads.isOther(host, row.machine.host()))));
        });
        for (BatchRow row : rows) {
            row.destination.subscribe((before, host) -> {
                host.ifPresent(HostViewModel::connect);
                forget(List.of(row));
            });
            row.accepted.subscribe((before, after) -> changed.fire());
        }
        following = Subscription.combine(
                choices.edited.listen(this::checkAgain), choices.apart.subscribe((before, after) -> {
                    proposed = purpose.destination().isPresent();
                    advance();
                }));
        loads.changed().listen(this::advance);
        advance();
    }

    List<NetworkChoice> networksOf(BatchRow row) {
        return row.checks
                .flatMap(checks -> row.destination.get().map(host -> choices.networksOf(checks.facts(), host)))
                .orElse(List.of());
    }

    /** A line for each destination. */
    String loadsAfterwards() {
        Map<HostViewModel, List<MigrationChecks>> arriving = new LinkedHashMap<>();
        rows.stream()
                .filter(BatchRow::willMove)
                .forEach(row -> arriving.computeIfAbsent(row.destination.get().orElseThrow(), host -> new ArrayList<>())
                        .add(row.checks.orElseThrow()));
        return Text.lines(arriving.entrySet().stream()
                        .map(each -> PlanWords.afterwards(
                                each.getKey().name(), loads.memory(each.getKey()), each.getValue()))
                        .toList())
                .toString();
    }

    /** The label of the empty destination choice. */
    String stayingWords() {
        return purpose instanceof BatchPurpose.Leave
                ? Messages.get("migration.batch.stayForGood")
                : Messages.get("migration.batch.leave");
    }

    Command acceptAll() {
        return Command.always(
                "accept-all",
                Messages.get("migration.batch.acceptAll"),
                () -> rows.forEach(row -> row.accepted.set(true)));
    }

    boolean canRetry() {
        return run.filter(BatchRun::isOver).isPresent() && !remaining().isEmpty();
    }

    /** A new plan with the same choices, for the machines that have not moved. */
    BatchViewModel retry() {
        return new BatchViewModel(all, purpose, remaining(), choices);
    }

    /** Asks before it deletes the old copies of all machines that have moved. */
    Command deleteOldCopies(Prompts prompts) {
        return Command.always("delete-old-copies", Messages.get("migration.old.deleteAll"), () -> {
            List<MigrationRun> moved = run.map(BatchRun::withOldCopies).orElse(List.of());
            prompts.confirm(
                    new Prompts.Question(
                            Messages.get("migration.old.question"),
                            Messages.get(
                                    "migration.old.consequence",
                                    Listing.of(moved.stream()
                                            .map(each -> each.order.machine().name())
                                            .toList())),
                            Messages.get("migration.old.deleteButton")),
                    () -> moved.forEach(MigrationRun::deleteOldCopy));
        });
    }

    List<Optional<HostViewModel>> choicesFor(BatchRow row) {
        return Stream.concat(
                        Stream.of(Optional.<HostViewModel>empty()),
                        all.fleet.hosts().stream()
                                .filter(host -> HostLoads.isOther(host, row.machine.host()))
                                .map(Optional::of))
                .toList();
    }

    Optional<BatchRun> run() {
        return run;
    }

    boolean hasUnacceptedWarnings() {
        return run.isEmpty() && rows.stream().anyMatch(row -> row.canMove() && !row.willMove());
    }

    /** The obstacle, the summary of the plan, or its progress. */
    String statusLine() {
        return run.map(BatchRun::text)
                .orElseGet(() -> obstacle().isEmpty()
                        ? Messages.get(
                                "migration.batch.plan",
                                rows.stream().filter(BatchRow::willMove).count(),
                                rows.size(),
                                new Size(PlanWords.bytesToCopy(rows.stream()
                                        .filter(BatchRow::willMove)
                                        .flatMap(row -> row.checks.stream())
                                        .toList())))
                        : obstacle());
    }

    /** A row's findings, with the fixes that concern this machine alone. */
    Checklist checklistOf(BatchRow row) {
        return checklists.computeIfAbsent(row, key -> {
            Checklist checklist = new Checklist();
            new FormFixes(all.jobs, checklist, this::checkAgain)
                    .changing(row.machine, () -> row.destination.get().orElseThrow())
                    .choosing(Fix.Option.RESTART_TO_MOVE, fix -> {
                        row.restarts = true;
                        forget(List.of(row));
                    })
                    .choosing(Fix.Option.COPY_ALL_DISKS, fix -> choices.copyAll.set(true));
            changed.changes().map(unused -> row.findings()).subscribe(checklist::show);
            checklist.fixing().subscribe((before, after) -> changed.fire());
            return checklist;
        });
    }

    void checkAgain() {
        forget(rows);
    }

    Command start(Runnable showPlan, Consumer<MigrationRun> showProgress) {
        return new Command(
                "migrate-all",
                Messages.get("migration.start"),
                changed.changes().map(unused -> obstacle()),
                () -> {
                    staying()
                            .forEach(machine ->
                                    all.jobs.start(machine, new ForgetHome(machine.connection(), machine.domain())));
                    for (BatchRow row : rows.stream().filter(BatchRow::willMove).toList()) {
                        row.obstacle = all.obstacle(row.machine);
                        if (row.obstacle.isEmpty()) {
                            row.run = Optional.of(all.queue(
                                    new MigrationOrder(
                                            row.machine, row.destination.get().orElseThrow(), row.checks.orElseThrow()),
                                    showProgress));
                        }
                    }
                    run = Optional.of(new BatchRun(
                            purpose,
                            rows.stream()
                                    .filter(row -> !staying().contains(row.machine))
                                    .toList(),
                            choices.atOnce.get(),
                            all.jobs,
                            showPlan,
                            changed));
                    changed.fire();
                });
    }

    void dispose() {
        closed = true;
        following.unsubscribe();
        loads.dispose();
    }

    private List<MachineViewModel> remaining() {
        Set<MachineViewModel> moved = run.map(BatchRun::moved).orElse(Set.of());
        return purpose.machines().stream()
                .filter(machine -> !moved.contains(machine) && !staying().contains(machine))
                .toList();
    }

    /** The machines that are not to return from maintenance. */
    private List<MachineViewModel> staying() {
        return rows.stream()
                .filter(row -> purpose instanceof BatchPurpose.Leave
                        && row.destination.get().isEmpty())
                .map(row -> row.machine)
                .toList();
    }

    private String obstacle() {
        if (run.isPresent() || !choices.options.fieldProblem().isEmpty()) {
            return run.isPresent() ? Messages.get("migration.obstacle.moving") : choices.options.fieldProblem();
        }
        if (rows.stream().anyMatch(BatchRow::needsChecks)
                || checklists.values().stream()
                        .anyMatch(checklist -> checklist.fixing().getValue().isPresent())) {
            return Messages.get("common.checking");
        }
        if (rows.stream().anyMatch(BatchRow::willMove) || !staying().isEmpty()) {
            return "";
        }
        if (hasUnacceptedWarnings()) {
            return Messages.get("migration.acceptFirst");
        }
        return rows.stream().anyMatch(row -> row.destination.get().isPresent())
                ? Messages.get("migration.batch.noneCan")
                : Messages.get("migration.batch.choose");
    }

    private void forget(List<BatchRow> outdated) {
        outdated.forEach(BatchRow::forget);
        advance();
    }

    private void advance() {
        if (closed || run.isPresent()) {
            changed.fire();
            return;
        }
        if (!proposed && loads.available().stream().allMatch(loads::isRead)) {
            proposed = true;
            placement.propose(loads, choices.apart.get());
        }
        for (BatchRow row : rows) {
            boolean due = row.needsChecks()
                    && !checking.contains(row)
                    && !row.destination.get().orElseThrow().is(ConnectionState.CONNECTING);
            if (due
                    && checking.size() < CHECKED_AT_ONCE
                    && choices.options.fieldProblem().isEmpty()) {
                check(row);
            }
        }
        placement.warnOfNeighbours(choices.apart.get());
        placement.shareMemory();
        changed.fire();
    }

    private void check(BatchRow row) {
        HostViewModel host = row.destination.get().orElseThrow();
        row.obstacle = all.obstacle(row.machine).isEmpty() ? HostLoads.obstacle(host) : all.obstacle(row.machine);
        if (!row.obstacle.isEmpty()) {
            return;
        }
        int revision = row.revision;
        List<Host> others = rows.stream()
                .flatMap(each -> each.destination.get().stream())
                .distinct()
                .filter(other -> !other.equals(host) && other.is(ConnectionState.CONNECTED))
                .map(HostViewModel::connection)
                .toList();
        checking.add(row);
        CompletableFuture<MigrationChecks> checked = new Migration(
                        row.machine.connection(),
                        row.machine.domain(),
                        host.connection(),
                        choices.forRow(row, host),
                        others)
                .check()
                .thenApply(made -> made.plan().orElseThrow());
        Consumer<Runnable> take = result -> {
            checking.remove(row);
            if (revision == row.revision) {
                result.run();
            }
            advance();
        };
        Futures.whenDone(
                checked,
                all.jobs.ui(),
                checks -> take.accept(() -> row.setChecks(checks)),
                failure -> take.accept(() -> row.obstacle =
                        Messages.get("common.checksFailed", Failures.of(failure).cause())));
    }
}
