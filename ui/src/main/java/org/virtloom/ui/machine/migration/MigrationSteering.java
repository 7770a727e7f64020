package org.virtloom.ui.machine.migration;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** What can be changed while a migration runs. */
final class MigrationSteering {
    final Field bandwidth;
    final Field downtime;
    private final Migration migration;
    private final MigrationOptions options;
    private final ObservableValue<MigrationStage> stage;

    private final Executor ui;
    private final Runnable cancelJob;
    /** Why nothing can be changed any more: the migration is being cancelled, or can no longer be stopped. */
    private final StringProperty committed = new SimpleStringProperty("");

    private final StringProperty answer = new SimpleStringProperty("");

    MigrationSteering(
            Migration migration,
            MigrationOptions options,
            ObservableValue<MigrationStage> stage,
            Executor ui,
            Runnable cancelJob) {
        this.migration = migration;
        this.options = options;
        this.stage = stage;

        this.ui = ui;
        this.cancelJob = cancelJob;
        bandwidth =
                OptionsViewModel.field(MigrationOption.BANDWIDTH, "running-", options.text(MigrationOption.BANDWIDTH));
        downtime = OptionsViewModel.field(MigrationOption.DOWNTIME, "running-", options.text(MigrationOption.DOWNTIME));
    }

    /** The result of the last change. */
    ObservableValue<String> answer() {
        return answer;
    }

    ObservableValue<String> cancelObstacle() {
        return committed.flatMap(reason -> stage.map(now ->
                now.compareTo(MigrationStage.TRANSFERRING) > 0 ? Messages.get("migration.obstacle.late") : reason));
    }

    Command cancel() {
        return new Command("cancel-migration", Messages.get("migration.cancel"), cancelObstacle(), () -> {
            cancelJob.run();
            commit(migration.abort(), Messages.get("domainjobs.aborting"));
        });
    }

    Command setBandwidth() {
        // libvirt treats 0 as "unchanged", so "no limit" is sent as the largest value.
        return setting(
                "set-bandwidth", bandwidth, MigrationOption.BANDWIDTH, Long.MAX_VALUE >> 20, migration::setBandwidth);
    }

    Command setDowntime() {
        return setting(
                "set-downtime",
                downtime,
                MigrationOption.DOWNTIME,
                Migration.DEFAULT_DOWNTIME_MILLIS,
                migration::setDowntime);
    }

    Command postCopy() {
        return new Command(
                "post-copy",
                Messages.get("migration.postCopy"),
                obstacle(options.has(MigrationOption.POST_COPY) ? "" : Messages.get("migration.obstacle.noPostCopy")),
                () -> commit(migration.startPostCopy(), Messages.get("migration.inPostCopy")));
    }

    Command pauseGuest() {
        return new Command(
                "pause-to-finish",
                Messages.get("migration.pause"),
                obstacle(options.obstacle(MigrationOption.DOWNTIME).toString()),
                () -> follow(migration.pauseGuest(), Messages.get("migration.paused"), () -> {}));
    }

    private Command setting(
            String id,
            Field field,
            MigrationOption option,
            long whenEmpty,
            LongFunction<CompletableFuture<Done>> apply) {
        return new Command(
                id,
                Messages.get("migration.apply"),
                obstacle(options.obstacle(option).toString()),
                () -> {
                    if (field.problem().isEmpty()) {
                        follow(
                                apply.apply(XmlNumbers.whole(OptionsViewModel.entered(option, field))
                                        .orElse(whenEmpty)),
                                option == MigrationOption.BANDWIDTH
                                                && !options.copies().isEmpty()
                                        ? Messages.get("migration.appliedToMemory")
                                        : Messages.get("migration.applied"),
                                () -> {});
                    } else {
                        answer.set(field.problem());
                    }
                });
    }

    private ObservableValue<String> obstacle(String fixed) {
        return committed.flatMap(reason -> stage.map(now -> {
            if (!fixed.isEmpty()) {
                return fixed;
            }
            return now == MigrationStage.TRANSFERRING ? reason : Messages.get("migration.notTransferring");
        }));
    }

    private void commit(CompletableFuture<Done> asked, String reason) {
        committed.set(reason);
        follow(asked, reason, () -> committed.set(""));
    }

    private void follow(CompletableFuture<Done> asked, String success, Runnable ifRefused) {
        Futures.whenDone(asked, ui, done -> answer.set(success), failure -> {
            answer.set(Failures.of(failure).cause().toString());
            ifRefused.run();
        });
    }
}
