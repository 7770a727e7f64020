package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.power.ShutDownMachine;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.connection.operation.transfer.MachineFileCopier;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.FileCopy;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.HostReport;
import org.virtloom.model.migration.MarksAfterMove;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.model.migration.Relocation;
import org.virtloom.model.migration.SourceFacts;
import org.virtloom.model.text.Durations;
import org.virtloom.model.text.Text;

/**
 * Moves a machine that is shut off, with its files, snapshots and checkpoints. The source keeps everything until the
 * destination has everything, so a failure before the last step can be undone.
 */
record ColdMove(Steps steps, Host source, Host destination, Consumer<MigrationStage> stages) {
    /** {@code checkAgain} repeats the checks with these options, after a running machine has been shut down. */
    Outcome<MigrationResult> run(MigrationChecks first, Function<MigrationOptions, MigrationChecks> checkAgain) {
        long startNanos = steps.scheduler().nanos();
        Domain machine = first.plan().domain();
        boolean restarts = first.options().mode() == MigrationOptions.Mode.RESTART;
        MigrationChecks checks = first;
        if (restarts) {
            stages.accept(MigrationStage.SHUTTING_DOWN);
            Outcome<Done> off = new ShutDownMachine(source, machine, false).perform(steps, machine);
            if (!off.isSuccess()) {
                return Outcome.of(off.kind(), off.failure());
            }
            steps.keep(Text.of("migration.restartedAtHome", machine.name(), source.name()));
        }
        stages.accept(MigrationStage.PREPARING);
        steps.job().setQuitWarning(Text.of("migration.quit.cold", machine.name()));
        Text replaced;
        try {
            if (restarts) {
                checks = checkAgain.apply(first.options().with(MigrationOptions.Mode.OFFLINE));
                Accepted seen = Accepted.shown(first.all());
                checks.all().stream().filter(seen::stops).findFirst().ifPresent(reason -> {
                    throw new ExplainedException(reason.text(), "");
                });
            }
            replaced = new Preparation(steps, checks, destination).deleteOldCopies();
        } finally {
            if (restarts) {
                steps.onFailure(machine.name(), () -> steps.call(new DomainStart(Refs.to(machine))));
            }
        }
        MoveMarks marks =
                new MarksAfterMove(checks).of(checks.facts().sourceFacts().storage());
        MachineHistory history = MachineHistory.of(steps.driver(), machine);
        DomainRef there = bring(checks, history, marks);
        if (restarts) {
            steps.make(there.name(), () -> steps.driverOf(destination).call(new DomainStart(there)), started -> {});
            // The guest has written to its new disks, so from here on nothing is undone.
            steps.keep(Text.of("migration.runsThere", there.name(), destination.name(), source.name()));
        }
        Text stillDefined = leaveSource(checks, history, restarts);
        steps.keep(Text.of("migration.place.destination", machine.name(), destination.name()));
        return conclude(
                checks,
                Text.sentences(
                        replaced,
                        Text.of(
                                "migration.took",
                                Durations.words(steps.scheduler().since(startNanos)))),
                stillDefined);
    }

    private DomainRef bring(MigrationChecks checks, MachineHistory history, MoveMarks marks) {
        Preparation preparation = new Preparation(steps, checks, destination);
        SourceFacts facts = checks.facts().sourceFacts();
        Unchanged unchanged = Unchanged.of(steps, facts.domain(), history, checks.copies(), facts.storage());
        if (!checks.copies().isEmpty()) {
            // Only the destination can validate the XML, so let it do that before a long copy.
            steps.tryOut(() -> preparation.define(history, marks));
            stages.accept(MigrationStage.COPYING);
            new MachineFileCopier(steps, source, destination, new Relocation(checks.copies(), facts.storage()))
                    .copyAll();
        }
        steps.stopIfCancelled();
        stages.accept(MigrationStage.SWITCHING);
        DomainRef there = preparation.define(history, marks);
        unchanged.require();
        return there;
    }

    /** Undefines the machine on the source, if requested. Returns a message if that fails. */
    private Text leaveSource(MigrationChecks checks, MachineHistory history, boolean runsThere) {
        if (!checks.options().has(MigrationOption.UNDEFINE_SOURCE)) {
            return Text.NONE;
        }
        Domain machine = checks.plan().domain();
        RemovalPlan state = RemovalPlan.keepingState(checks.plan().sourceFacts().saved());
        int snapshots = history.snapshots().entries().size();
        RemovalPlan removal = new RemovalPlan(
                true, false, snapshots, history.entries().size() - snapshots, state.variables(), state.tpm());
        try {
            new Definitions(steps.driver()).undefine(Refs.to(machine), removal).join();
            return Text.NONE;
        } catch (CompletionException failure) {
            // libvirt deletes the snapshot metadata first, so the destination may have the only copy by now.
            boolean intact = !runsThere
                    && !ConnectionException.hidesOutcome(failure)
                    && MachineHistory.of(steps.driver(), machine).entries().size()
                            == history.entries().size();
            if (intact) {
                throw failure;
            }
            return Text.sentences(Failures.of(failure).cause(), Text.of("migration.mayBeDefined", source.name()));
        }
    }

    private Outcome<MigrationResult> conclude(MigrationChecks checks, Text figures, Text stillDefined) {
        UUID uuid = checks.plan().domain().uuid();
        String name = checks.plan().domain().name();
        Arrival arrival = new Arrival(steps, checks, source, destination);
        HostReport here = look(source, uuid);
        HostReport there = look(destination, uuid);
        List<Text> obstacles = checks.obstaclesToStarting();
        Text trouble = Text.sentences(
                stillDefined,
                here.isActive() ? Text.of("migration.startedMeanwhile", source.name(), destination.name()) : Text.NONE,
                there.domain()
                        .filter(found -> stillDefined.isEmpty())
                        .map(arrival::carryAutostart)
                        .orElse(Text.NONE),
                Text.sentences(obstacles));
        List<String> copies = checks.copies().stream().map(FileCopy::target).toList();
        Text words = Text.sentences(
                obstacles.isEmpty()
                        ? Text.of("migration.place.destination", name, destination.name())
                        : Text.of("migration.place.cannotStart", name, destination.name()),
                trouble,
                trouble.isEmpty() || copies.isEmpty()
                        ? Text.NONE
                        : Text.of("migration.imagesInUse", destination.name(), String.join(", ", copies)));
        Outcome<MigrationResult> moved = Outcome.<MigrationResult>of(
                        trouble.isEmpty() ? Outcome.Kind.SUCCEEDED : Outcome.Kind.PARTLY_DONE,
                        Text.sentences(words, figures))
                .withValue(new MigrationResult(
                        new GuestLocation(checks.options(), GuestLocation.Handover.MADE, here, there),
                        words,
                        List.of()));
        destination.machines().refresh(uuid);
        return arrival.withOldCopy(
                moved,
                new MarksAfterMove(checks)
                        .oldCopies(checks.facts().sourceFacts().storage()));
    }

    private HostReport look(Host host, UUID machine) {
        return new Domains(steps.driverOf(host))
                .read(machine)
                .thenApply(found -> new HostReport(host.name(), true, found))
                .exceptionally(unanswered -> HostReport.silent(host.name()))
                .join();
    }
}
