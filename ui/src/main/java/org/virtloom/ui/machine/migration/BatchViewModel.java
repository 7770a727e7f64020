package org.virtloom.ui.machine.migration;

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
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.Spreading;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FormFixes;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** A plan for many machines: it proposes destinations, checks each move, and hands them to a {@link BatchRun}. */
final class BatchViewModel {
    private static final int CHECKED_AT_ONCE = 3;

    final String title;
    final List<BatchRow> rows;
    final HostLoads loads;
    final OptionsViewModel options = new OptionsViewModel(MigrationOptions.UNCHOSEN);
    final BooleanProperty copyAll = new SimpleBooleanProperty();
    final BooleanProperty accepted = new SimpleBooleanProperty();
    final ObjectProperty<Integer> atOnce = new SimpleObjectProperty<>(2);
    final Signal changed = new Signal();
    private final MigrationsViewModel all;
    private final Set<BatchRow> checking = new HashSet<>();
    private final Map<BatchRow, Checklist> checklists = new HashMap<>();
    private Optional<BatchRun> run = Optional.empty();
    private boolean proposed;
    private boolean closed;

    BatchViewModel(
            MigrationsViewModel all, String title, List<MachineViewModel> machines, Optional<HostViewModel> wanted) {
        this.all = all;
        this.title = title;
        rows = machines.stream().map(BatchRow::new).toList();
        loads = new HostLoads(all.fleet, all.jobs.ui());
        wanted.ifPresent(host -> {
            proposed = true;
            host.connect();
            rows.forEach(row -> row.destination.set(
                    Optional.of(host).filter(unused -> HostLoads.isOther(host, row.machine.host()))));
        });
        rows.forEach(row -> row.destination.subscribe((before, host) -> {
            host.ifPresent(HostViewModel::connect);
            forget(List.of(row));
        }));
        options.edited().listen(this::checkAgain);
        copyAll.subscribe((before, after) -> checkAgain());
        accepted.subscribe((before, after) -> changed.fire());
        loads.changed().listen(this::advance);
        advance();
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

    boolean hasWarnings() {
        return run.isEmpty()
                && rows.stream().anyMatch(row -> row.canMove() && Finding.worst(row.findings()) == Verdict.WARNING);
    }

    /** What stands in the way, what will happen, or how it is going. */
    String statusLine() {
        return run.map(BatchRun::text)
                .orElseGet(() -> obstacle().isEmpty()
                        ? Messages.get(
                                "migration.batch.plan",
                                rows.stream().filter(BatchRow::canMove).count(),
                                rows.size())
                        : obstacle());
    }

    /** A row's findings. Its options are shared with the other rows, so it offers only changes to the machine and hosts. */
    Checklist checklistOf(BatchRow row) {
        return checklists.computeIfAbsent(row, key -> {
            Checklist checklist = new Checklist();
            new FormFixes(all.jobs, checklist, this::checkAgain)
                    .changing(row.machine, () -> row.destination.get().orElseThrow());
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
                    for (BatchRow row : rows.stream().filter(BatchRow::canMove).toList()) {
                        row.obstacle = all.obstacle(row.machine);
                        if (row.obstacle.isEmpty()) {
                            row.run = Optional.of(all.queue(
                                    new MigrationOrder(
                                            row.machine, row.destination.get().orElseThrow(), row.checks.orElseThrow()),
                                    showProgress));
                        }
                    }
                    run = Optional.of(new BatchRun(title, rows, atOnce.get(), all.jobs, showPlan, changed));
                    changed.fire();
                });
    }

    void dispose() {
        closed = true;
        loads.dispose();
    }

    private String obstacle() {
        if (run.isPresent() || !options.fieldProblem().isEmpty()) {
            return run.isPresent() ? Messages.get("migration.obstacle.moving") : options.fieldProblem();
        }
        if (rows.stream().anyMatch(BatchRow::needsChecks)
                || checklists.values().stream()
                        .anyMatch(checklist -> checklist.fixing().getValue().isPresent())) {
            return Messages.get("common.checking");
        }
        if (rows.stream().noneMatch(BatchRow::canMove)) {
            return rows.stream().anyMatch(row -> row.destination.get().isPresent())
                    ? Messages.get("migration.batch.noneCan")
                    : Messages.get("migration.batch.choose");
        }
        return hasWarnings() && !accepted.get() ? Messages.get("migration.acceptFirst") : "";
    }

    private void forget(List<BatchRow> outdated) {
        outdated.forEach(row -> {
            row.forget();
        });
        accepted.set(false);
        advance();
    }

    private void advance() {
        if (closed || run.isPresent()) {
            return;
        }
        List<HostViewModel> ready = all.fleet.hosts().stream()
                .filter(host -> HostLoads.obstacle(host).isEmpty())
                .toList();
        if (!proposed && ready.stream().allMatch(loads::isRead)) {
            proposed = true;
            propose(ready);
        }
        for (BatchRow row : rows) {
            boolean due = row.needsChecks()
                    && !checking.contains(row)
                    && !row.destination.get().orElseThrow().is(ConnectionState.CONNECTING);
            if (due
                    && checking.size() < CHECKED_AT_ONCE
                    && options.fieldProblem().isEmpty()) {
                check(row);
            }
        }
        shareMemory();
        changed.fire();
    }

    private void propose(List<HostViewModel> ready) {
        Map<BatchRow, Long> needs = new LinkedHashMap<>();
        rows.forEach(row -> needs.put(row, row.memoryBytes()));
        Map<HostViewModel, Long> free = new LinkedHashMap<>();
        ready.forEach(host -> free.put(host, loads.freeBytes(host)));
        Spreading.byFreeMemory(needs, free, (row, host) -> HostLoads.isOther(host, row.machine.host()))
                .forEach((row, host) -> row.destination.set(Optional.of(host)));
    }

    // Each machine finds the memory that those before it leave.
    private void shareMemory() {
        Map<Optional<HostViewModel>, Long> promised = new HashMap<>();
        for (BatchRow row : rows.stream().filter(BatchRow::canMove).toList()) {
            row.promise(promised.merge(row.destination.get(), row.memoryBytes(), Long::sum) - row.memoryBytes());
        }
    }

    private void check(BatchRow row) {
        HostViewModel host = row.destination.get().orElseThrow();
        row.obstacle = all.obstacle(row.machine).isEmpty() ? HostLoads.obstacle(host) : all.obstacle(row.machine);
        if (!row.obstacle.isEmpty()) {
            return;
        }
        int revision = row.revision;
        MigrationChoices choices = MigrationChoices.proposed(
                options.options(), copyAll.get() ? MigrationChoices.Copies.ALL : MigrationChoices.Copies.MISSING);
        checking.add(row);
        CompletableFuture<MigrationChecks> checked = new Migration(
                        row.machine.connection(), row.machine.domain(), host.connection(), choices)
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
