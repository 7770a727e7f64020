package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.MigrationHost;
import org.virtloom.connection.operation.migrate.MigrationResult;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.fleet.jobs.LegacyDescription;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** One migration as the drawer and the progress page see it. */
final class MigrationRun {
    /** How it ended, in words. */
    record Ending(Result result, String text, String detail, boolean moved) {
        Tone tone() {
            return switch (result) {
                case MOVED -> Tone.GOOD;
                case UNSETTLED -> Tone.WARNING;
                case CANCELLED -> Tone.NEUTRAL;
                case FAILED -> Tone.BAD;
            };
        }
    }

    enum Result {
        MOVED,
        UNSETTLED,
        CANCELLED,
        FAILED
    }

    final MigrationOrder order;
    final MigrationReadings readings = new MigrationReadings();
    final JobControl control = new JobControl();
    final MigrationSteering steering;
    private final MigrationsViewModel all;
    private final Migration migration;
    private final Runnable onEnd;
    private final ObjectProperty<Migration.Stage> stage = new SimpleObjectProperty<>(Migration.Stage.WAITING);
    private final ObjectProperty<Optional<Ending>> ending = new SimpleObjectProperty<>(Optional.empty());
    private final CompletableFuture<String> told = new CompletableFuture<>();
    private Subscription claims = Subscription.EMPTY;
    private long startNanos;

    MigrationRun(MigrationsViewModel all, MigrationOrder order, Consumer<MigrationRun> showProgress, Runnable onEnd) {
        this.all = all;
        this.order = order;
        this.onEnd = onEnd;
        MachineViewModel machine = order.machine();
        migration = new Migration(
                hostOf(machine.host()),
                hostOf(order.destination()),
                machine.domain(),
                order.options(),
                next -> all.jobs.ui().execute(() -> enter(next)));
        steering = new MigrationSteering(migration, order.options(), stage, readings, all.jobs.ui(), this::withdraw);
        control.commands()
                .addAll(
                        Command.always(
                                "show-migration", Messages.get("migration.show"), () -> showProgress.accept(this)),
                        steering.cancel());
        control.quitWarning().set(Messages.get("migration.quit.waiting", machine.name()));
        readings.changed().listen(this::tell);
        tell();
        all.jobs.all().track(new LegacyDescription(machine, title(), order.virshCommand()), told, control);
    }

    String title() {
        return Messages.get(
                "migration.job", order.machine().name(), order.destination().name());
    }

    ObservableValue<Migration.Stage> stage() {
        return stage;
    }

    ObservableValue<Optional<Ending>> ending() {
        return ending;
    }

    boolean isWaiting() {
        return stage.get() == Migration.Stage.WAITING;
    }

    void start() {
        MachineViewModel machine = order.machine();
        stage.set(Migration.Stage.CHECKING);
        startNanos = System.nanoTime();
        UUID uuid = machine.domain().uuid();
        claims = Subscription.combine(
                all.domainJobs.claim(machine, DomainJob.Operation.MIGRATION_OUT, follower(readings::add)),
                all.domainJobs.claim(order.destination(), uuid, DomainJob.Operation.MIGRATION_IN, follower(job -> {})));
        control.quitWarning().set(Messages.get("migration.quit.managed", machine.name()));
        Futures.whenDone(migration.run(order.acceptedWarnings()), all.jobs.ui(), this::conclude, failure -> {
            Failure problem = Failures.of(failure);
            end(new Ending(
                    Result.FAILED, Messages.get("migration.notBegun", problem.cause()), problem.detail(), false));
        });
    }

    /** Takes back a migration that has not started. */
    void withdraw() {
        if (isWaiting()) {
            end(new Ending(Result.CANCELLED, Messages.get("common.cancelled"), "", false));
        }
    }

    private void enter(Migration.Stage next) {
        if (ending.get().isEmpty() && next != Migration.Stage.OVER) {
            stage.set(next);
            if (next == Migration.Stage.TRANSFERRING) {
                all.domainJobs.expect(order.machine(), DomainJob.Operation.MIGRATION_OUT);
                if (!order.options().isManaged()) {
                    control.quitWarning().set("");
                }
            }
            tell();
        }
    }

    private void tell() {
        boolean measured = stage.get() == Migration.Stage.TRANSFERRING
                && readings.progress().isPresent();
        control.progress().set(readings.progress().filter(unused -> measured));
        String note = readings.isStuck() ? Messages.get("migration.progress.stuckNote") : "";
        control.note().set(measured ? note : Messages.of("migration.stage", stage.get()));
    }

    private void conclude(MigrationResult result) {
        Ending end = describe(result, (System.nanoTime() - startNanos) / 1e9);
        if (end.moved()) {
            readings.arrive();
        }
        report(result, end);
        end(end);
    }

    private void end(Ending end) {
        claims.unsubscribe();
        onEnd.run();
        stage.set(Migration.Stage.OVER);
        control.progress().set(Optional.empty());
        if (end.result() == Result.MOVED) {
            told.complete(end.text());
        } else {
            told.completeExceptionally(
                    end.result() == Result.CANCELLED
                            ? new CancellationException(end.text())
                            : new ExplainedException(Text.verbatim(end.text()), end.detail()));
        }
        ending.set(Optional.of(end));
    }

    // A row in the drawer is too easily missed for a guest whose place is in doubt.
    private void report(MigrationResult result, Ending end) {
        String key = "migration " + order.machine().domain().uuid();
        boolean settled = result.whereabouts().isSettled();
        Command again = Command.always("migration-look-again", Messages.get("migration.lookAgain"), () -> {
            all.notices.show(new Notices.Notice(
                    key, Tone.ACCENT, Messages.of("migration.stage", Migration.Stage.SETTLING), "", List.of()));
            Futures.whenDone(
                    migration.lookAgain(),
                    all.jobs.ui(),
                    later -> {
                        Ending now = describe(later, Double.NaN);
                        report(later, now);
                        ending.set(Optional.of(now));
                    },
                    failure -> report(result, end));
        });
        if (!settled || ending.get().isPresent()) {
            all.notices.show(new Notices.Notice(
                    key,
                    settled ? Tone.GOOD : end.tone(),
                    words(result),
                    end.detail(),
                    settled ? List.of() : List.of(again)));
        }
        if (end.moved()) {
            all.announceArrival(order);
        }
    }

    private Ending describe(MigrationResult result, double seconds) {
        GuestLocation seen = result.whereabouts();
        String detail = result.failure().map(Failure::detail).orElse("");
        if (seen.place() == GuestLocation.Place.DESTINATION) {
            String figures = Double.isNaN(seconds)
                    ? ""
                    : " " + Messages.get("migration.took", Units.duration(seconds))
                            + result.job().downtimeMillis().stream()
                                    .mapToObj(millis -> " " + Messages.get("migration.downtime", millis))
                                    .findFirst()
                                    .orElse("");
            return new Ending(
                    seen.isSettled() ? Result.MOVED : Result.UNSETTLED, words(result) + figures, detail, true);
        }
        Text cause = result.failure().map(Failure::cause).orElseGet(() -> Text.of("common.cancelled"));
        return new Ending(
                result.cancelled() && seen.isSettled() ? Result.CANCELLED : Result.FAILED,
                words(result) + " " + cause,
                detail,
                false);
    }

    private String words(MigrationResult result) {
        return Stream.concat(
                        Stream.of(result.whereabouts().words(order.machine().name())), result.remarks().stream())
                .map(Text::toString)
                .collect(Collectors.joining(" "));
    }

    private static MigrationHost hostOf(HostViewModel host) {
        return new MigrationHost(host.name(), host.opener());
    }

    private static DomainJobsViewModel.Follower follower(Consumer<DomainJob> reader) {
        return new DomainJobsViewModel.Follower() {
            @Override
            public void read(DomainJob job) {
                reader.accept(job);
            }

            @Override
            public void ended(DomainJob result) {
                // The end of the job is not the end of the migration, which tells its own outcome.
            }
        };
    }
}
