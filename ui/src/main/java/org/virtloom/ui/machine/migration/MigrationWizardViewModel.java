package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.MigrationQueries;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FormFixes;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The steps of migrating one machine. */
final class MigrationWizardViewModel {
    final MachineViewModel machine;
    final HostLoads loads;
    final ObjectProperty<Optional<HostViewModel>> destination = new SimpleObjectProperty<>(Optional.empty());
    final Checklist checklist = new Checklist();
    private final MigrationsViewModel all;
    private final Consumer<MigrationRun> showProgress;
    private final ObjectProperty<Optional<OptionsViewModel>> options = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<MigrationOrder>> order = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<MigrationRun>> run = new SimpleObjectProperty<>(Optional.empty());
    private final Signal changed = new Signal();
    private int checksBegun;
    private boolean checkDue;
    private boolean closed;

    MigrationWizardViewModel(
            MigrationsViewModel all,
            MachineViewModel machine,
            Optional<HostViewModel> wanted,
            Consumer<MigrationRun> showProgress) {
        this.all = all;
        this.machine = machine;
        this.showProgress = showProgress;
        loads = new HostLoads(all.fleet, all.jobs.ui());
        checklist.checkAgainWith(this::checkIfOpen);
        checklist.findings().subscribe((before, after) -> changed.fire());
        checklist.accepted().subscribe((before, after) -> changed.fire());
        destination.subscribe((before, host) -> {
            options.set(Optional.empty());
            order.set(Optional.empty());
            checklist.startChecking();
            checkDue = true;
            host.ifPresent(HostViewModel::connect);
            advance();
        });
        offerFixes();
        destination.set(wanted);
        loads.changed().listen(this::advance);
        advance();
    }

    List<HostViewModel> hosts() {
        return all.fleet.hosts().stream()
                .filter(host -> HostLoads.isOther(host, machine.host()))
                .toList();
    }

    /** Empty until the destination has been read. */
    ObservableValue<Optional<OptionsViewModel>> options() {
        return options;
    }

    /** Empty while the checks run. */
    ObservableValue<Optional<MigrationOrder>> order() {
        return order;
    }

    ObservableValue<Optional<MigrationRun>> run() {
        return run;
    }

    /** Why nothing can be checked yet; empty when a connected host is chosen. */
    ObservableValue<String> hostObstacle() {
        return changed.changes().map(unused -> whyNoHost());
    }

    /** Whether the machine can move, in a sentence; empty while that is not known. */
    ObservableValue<String> verdict() {
        return checklist
                .findings()
                .map(found -> found.map(findings -> Messages.of(
                                "migration.verdict",
                                Finding.worst(findings),
                                machine.name(),
                                destination.get().map(HostViewModel::name).orElse("")))
                        .orElse(""));
    }

    Command toOptions() {
        return new Command(
                "wizard-options",
                Messages.get("migration.toOptions"),
                options.map(form -> form.isPresent() ? "" : Messages.get("common.checking")),
                () -> {});
    }

    Command toSummary() {
        return next(options.flatMap(form -> form.map(
                        known -> known.edited().changes().map(unused -> known.problem()))
                .orElseGet(() -> new SimpleStringProperty(""))));
    }

    Command migrate() {
        return new Command(
                "migrate-now",
                Messages.get("migration.start"),
                changed.changes().map(unused -> startObstacle()),
                () -> order.get().ifPresent(approved -> {
                    MigrationRun started = all.queue(approved, showProgress);
                    run.set(Optional.of(started));
                    started.queued.start();
                }));
    }

    /** Reads both hosts again, and checks with the current options. The first time, it proposes the options. */
    private void check() {
        HostViewModel host = destination.get().orElseThrow();
        UUID uuid = machine.domain().uuid();
        int number = ++checksBegun;
        order.set(Optional.empty());
        checklist.startChecking();
        Executor ifLatest = task -> all.jobs.ui().execute(() -> {
            if (number == checksBegun && destination.get().equals(Optional.of(host))) {
                task.run();
            }
        });
        MigrationQueries queries = new MigrationQueries(machine.connection(), host.connection());
        Futures.whenDone(
                machine.host().read(queries.facts(uuid)),
                ifLatest,
                facts -> {
                    MigrationOptions chosen = optionsFor(facts, host).options();
                    Futures.whenDone(
                            machine.host().read(queries.checks(facts, chosen)),
                            ifLatest,
                            checks -> {
                                order.set(Optional.of(new MigrationOrder(machine, host, checks)));
                                checklist.show(checks.all());
                            },
                            checklist::showFailure);
                },
                checklist::showFailure);
    }

    void checkIfOpen() {
        if (!closed && whyNoHost().isEmpty()) {
            checkDue = false;
            check();
        }
    }

    void dispose() {
        closed = true;
        checksBegun++;
        loads.dispose();
    }

    private void offerFixes() {
        FormFixes fixes = new FormFixes(all.jobs, checklist, this::checkIfOpen)
                .changing(machine, () -> destination.get().orElseThrow());
        Map<Fix.Option, BiConsumer<OptionsViewModel, Fix>> choices = Map.of(
                Fix.Option.COPY_DISK, (form, fix) -> form.copy(fix.subject()::equals),
                Fix.Option.COPY_ALL_DISKS, (form, fix) -> form.copy(target -> true),
                Fix.Option.FREE_PATH, (form, fix) -> form.place(fix.subject(), fix.value()),
                Fix.Option.WHOLE_DISKS,
                        (form, fix) ->
                                form.field(MigrationOption.INCREMENTAL).value().set(""),
                Fix.Option.RESTART_TO_MOVE, (form, fix) -> form.mode.set(MigrationOptions.Mode.RESTART),
                Fix.Option.USE_NAME,
                        (form, fix) ->
                                form.field(MigrationOption.NEW_NAME).value().set(fix.subject()));
        choices.forEach((option, choose) -> fixes.choosing(option, fix -> {
            options.get().ifPresent(form -> choose.accept(form, fix));
            check();
        }));
    }

    private void advance() {
        if (destination.get().isEmpty()) {
            loads.bestFor(machine, hosts()).ifPresent(best -> destination.set(Optional.of(best)));
        }
        if (checkDue) {
            checkIfOpen();
        }
        changed.fire();
    }

    private OptionsViewModel optionsFor(MigrationFacts facts, HostViewModel host) {
        Domain domain = facts.sourceFacts().domain();
        if (options.get()
                .filter(form -> form.problem().isEmpty()
                        && (form.mode.get() == MigrationOptions.Mode.OFFLINE)
                                != domain.state().isActive())
                .isEmpty()) {
            OptionsViewModel form = new OptionsViewModel(MigrationOptions.safeFor(
                                    domain,
                                    machine.host().uri().orElseThrow(),
                                    host.uri().orElseThrow())
                            .with(
                                    MigrationOption.REPLACE_OLD_COPY,
                                    facts.destination().oldCopies().isEmpty() ? "" : Field.ON))
                    .withChoicesFor(facts);
            form.networks().forEach(choice -> choice.chosen().subscribe((before, after) -> checkIfOpen()));
            form.field(MigrationOption.REPLACE_OLD_COPY).value().subscribe((before, after) -> {
                form.placeAnew(facts);
                checkIfOpen();
            });
            options.set(Optional.of(form));
        }
        return options.get().orElseThrow();
    }

    private String whyNoHost() {
        if (hosts().isEmpty()) {
            return Messages.get("migration.noHosts");
        }
        return destination.get().map(HostLoads::obstacle).orElseGet(() -> Messages.get("migration.chooseHost"));
    }

    private String startObstacle() {
        if (run.get().isPresent() || !all.obstacle(machine).isEmpty()) {
            return run.get().isPresent() ? Messages.get("migration.obstacle.moving") : all.obstacle(machine);
        }
        if (checklist.findings().getValue().isEmpty()) {
            return whyNoHost().isEmpty() ? Messages.get("common.checking") : whyNoHost();
        }
        String reason = checklist.needsAccepting().getValue()
                ? Messages.get("migration.acceptFirst")
                : Messages.get("migration.blocked");
        return checklist.allows() ? "" : reason;
    }

    private static Command next(ObservableValue<String> obstacle) {
        return new Command("wizard-next", Messages.get("common.next"), obstacle, () -> {});
    }
}
