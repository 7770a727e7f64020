package org.virtloom.ui.machine.migration;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.connection.operation.migrate.DeleteOldCopy;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.MigrationResult;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;

/** One migration as the drawer and the progress page see it. */
final class MigrationRun {
    private static final Duration FIRST_LOOK_AGAIN = Duration.ofSeconds(5);
    private static final Duration LONGEST_BETWEEN_LOOKS = Duration.ofSeconds(30);

    final MigrationOrder order;
    final MigrationReadings readings;
    final MigrationSteering steering;
    final QueuedJob<MigrationResult> queued;
    final JobViewModel job;
    private final MigrationsViewModel all;
    private final Migration migration;
    private final Backoff askingAgain;
    private final ObjectProperty<MigrationStage> stage = new SimpleObjectProperty<>(MigrationStage.WAITING);
    private final ObjectProperty<Optional<Outcome<MigrationResult>>> ending =
            new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty oldCopyNews = new SimpleStringProperty("");
    private boolean oldCopyAskedFor;
    private boolean asking;

    MigrationRun(MigrationsViewModel all, MigrationOrder order, Consumer<MigrationRun> showProgress, Runnable onEnd) {
        this.all = all;
        this.order = order;
        JobsViewModel jobs = all.jobs;
        MachineViewModel machine = order.machine();
        readings = new MigrationReadings(jobs.scheduler());
        migration = order.operation();
        queued = migration.queue(Accepted.shown(order.checks().all()));
        steering = new MigrationSteering(migration, order.options(), stage, jobs.ui(), queued.job()::cancel);
        askingAgain =
                new Backoff(jobs.scheduler(), jobs.ui(), FIRST_LOOK_AGAIN, LONGEST_BETWEEN_LOOKS, this::lookAgain);
        follow(jobs.ui());
        Command cancel = steering.cancel();
        // Shutting down has a button of its own, so each stage sets these again.
        stage.flatMap(now -> steering.cancelObstacle().map(obstacle -> Map.entry(now, obstacle)))
                .subscribe(state -> queued.job()
                        .setActions(List.of(
                                Job.Action.of(
                                        "show-migration", Text.of("migration.show"), () -> showProgress.accept(this)),
                                new Job.Action(
                                        cancel.id(),
                                        Text.verbatim(cancel.label()),
                                        Text.verbatim(state.getValue()),
                                        cancel.action()))));
        queued.job().setVirsh(order.virshCommand());
        queued.job().setNote(Text.named("migration.stage", MigrationStage.WAITING));
        queued.job().setQuitWarning(Text.of("migration.quit.waiting", machine.name()));
        job = jobs.track(machine, queued.job(), title());
        // The migration shows libvirt's jobs on both hosts, so they get no rows of their own.
        Subscription claims = Subscription.combine(
                all.domainJobs.claim(machine.host(), machine.domain().uuid(), DomainJob.Operation.MIGRATION_OUT),
                all.domainJobs.claim(order.destination(), machine.domain().uuid(), DomainJob.Operation.MIGRATION_IN));
        Futures.whenDone(
                jobs.outcomeOf(queued.job()),
                Runnable::run,
                outcome -> {
                    claims.unsubscribe();
                    onEnd.run();
                    stage.set(MigrationStage.OVER);
                    outcome.value().filter(MigrationResult::hasMoved).ifPresent(moved -> readings.arrive());
                    conclude(
                            outcome.is(Outcome.Kind.BLOCKED)
                                            || (outcome.value().isEmpty() && outcome.is(Outcome.Kind.FAILED))
                                    ? outcome.withText(Text.of("migration.notBegun", outcome.text()))
                                    : outcome);
                },
                never -> {});
    }

    String title() {
        return migration.description().title().toString();
    }

    /** Empty until it is over. It changes when the hosts are asked again. */
    ObservableValue<Optional<Outcome<MigrationResult>>> ending() {
        return ending;
    }

    /** The result of deleting the old copy; empty until that is requested. */
    ObservableValue<String> oldCopyNews() {
        return oldCopyNews;
    }

    /** Whether the machine has moved and left files that are yet to be deleted. */
    boolean hasOldCopy() {
        return !oldCopyAskedFor && !oldCopy().isEmpty();
    }

    void deleteOldCopy() {
        MachineViewModel machine = order.machine();
        oldCopyAskedFor = true;
        oldCopyNews.set(Messages.get("migration.old.deleting"));
        Futures.whenDone(
                all.jobs.run(machine.host(), new DeleteOldCopy(machine.connection(), migration.machine(), oldCopy())),
                Runnable::run,
                outcome -> {
                    oldCopyAskedFor = outcome.isSuccess();
                    oldCopyNews.set(outcome.text().toString());
                },
                never -> {});
    }

    List<MoveMarks.OldCopy> oldCopy() {
        return ending.get()
                .flatMap(Outcome::value)
                .map(MigrationResult::oldCopy)
                .orElse(List.of());
    }

    boolean hasMoved() {
        return ending.get()
                .flatMap(Outcome::value)
                .filter(MigrationResult::hasMoved)
                .isPresent();
    }

    private void follow(Executor ui) {
        migration.listen(new Migration.Listener() {
            @Override
            public void entered(MigrationStage next) {
                ui.execute(() -> stage.set(ending.get().isEmpty() ? next : MigrationStage.OVER));
            }

            @Override
            public void read(DomainJob figures, double bytesPerSecond, boolean stuck) {
                ui.execute(() -> readings.add(figures, bytesPerSecond, stuck));
            }
        });
    }

    private void conclude(Outcome<MigrationResult> outcome) {
        outcome.value().ifPresent(result -> report(result, outcome));
        ending.set(Optional.of(outcome));
    }

    // When it is unclear where the guest is, a row in the drawer is too easy to miss.
    private void report(MigrationResult result, Outcome<?> outcome) {
        GuestLocation seen = result.location();
        boolean live = !order.options().isOffline();
        if (live && (!seen.isSettled() || ending.get().isPresent())) {
            Command again = Command.always("migration-look-again", Messages.get("migration.lookAgain"), () -> {
                all.notices.show(new Notices.Notice(
                        noticeKey(),
                        Tone.ACCENT,
                        Messages.of("migration.stage", MigrationStage.SETTLING),
                        "",
                        List.of()));
                lookAgain();
            });
            all.notices.show(new Notices.Notice(
                    noticeKey(),
                    seen.isSettled() ? Tone.GOOD : JobViewModel.toneOf(outcome.kind()),
                    result.words().toString(),
                    outcome.detail(),
                    seen.isSettled() ? List.of() : List.of(again)));
        }
        // The guest may be paused until both hosts have answered.
        if (live
                && (!seen.source().answered() || !seen.destination().answered())
                && order.machine().host().isOpen()
                && order.destination().isOpen()) {
            askingAgain.failed();
        } else {
            askingAgain.cancel();
        }
        if (result.hasMoved() && !hasMoved()) {
            all.announceArrival(order);
        }
    }

    private void lookAgain() {
        if (asking) {
            return;
        }
        asking = true;
        Futures.whenDone(
                migration.lookAgain().run(Accepted.NONE).outcome(),
                all.jobs.ui(),
                later -> {
                    asking = false;
                    conclude(later.value().isPresent() ? later : ending.get().orElseThrow());
                },
                never -> {});
    }

    private String noticeKey() {
        return "migration " + order.machine().domain().uuid();
    }
}
