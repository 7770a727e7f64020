package org.virtloom.connection.operation.plan;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.backup.DeleteBackups;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.plan.Pruning;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.text.Text;

/**
 * Backs a machine up, and then deletes those of its backups that the same plan made and no longer keeps. Nothing is
 * deleted unless the new backup has succeeded.
 */
public record BackUpAndPrune(Host host, Domain machine, BackupRequest request, Optional<Retention> keep, ZoneId zone)
        implements Operation<BackUpAndPrune.Intent, Backup> {
    /** The planned backup, and the rule for pruning after it. */
    public record Intent(BackupPlan backup, Optional<Pruning.Rule> rule) {
        /** What a run at this time would do and remove, as lines for the user. */
        public List<Text> words(Instant time) {
            BackupSet earlier = backup.earlier();
            // After other backups in quick succession, this one's time is ahead of the clock.
            Instant made = Collections.max(List.of(time, backup.backup().time()));
            Pruning pruning = rule.map(known -> known.before(earlier.neededBy(backup.backup()), earlier, made))
                    .orElse(Pruning.NONE);
            Text making = backup.backup().isFull()
                    ? Text.of("plans.make.full", backup.folder())
                    : Text.of("plans.make.incremental", backup.folder());
            return Stream.concat(Stream.of(making), pruning.forecast().stream()).toList();
        }
    }

    @Override
    public boolean isBackup() {
        return true;
    }

    @Override
    public Job.Description description() {
        return backingUp().description();
    }

    @Override
    public boolean needsOwnConnection() {
        return backingUp().needsOwnConnection();
    }

    @Override
    public Checked<Intent> inspect(Steps steps) {
        Checked<BackupPlan> checked = backingUp().inspect(steps);
        Optional<Pruning.Rule> rule =
                keep.map(retention -> new Pruning.Rule(machine.uuid(), request.plan(), retention, zone));
        return new Checked<>(checked.plan().map(backup -> new Intent(backup, rule)), checked.findings());
    }

    @Override
    public Outcome<Backup> perform(Steps steps, Intent intent) {
        Outcome<Backup> outcome = backingUp().perform(steps, intent.backup());
        if (!outcome.isSuccess() || intent.rule().isEmpty()) {
            return outcome;
        }
        Backup made = outcome.value().orElseThrow();
        String files = Stream.concat(
                        made.files().stream().map(Backup.File::name),
                        Stream.of(made.name().file(BackupName.MANIFEST)))
                .collect(Collectors.joining(", "));
        steps.keep(Text.sentences(outcome.text(), Text.of("plans.prune.unfinished", files)));
        steps.begin(Text.of("plans.prune.step"));
        BackupSet set = new BackupFolders(steps.driver())
                .read(intent.backup().folder(), Optional.of(machine.uuid()))
                .join();
        steps.require(
                set.backups().stream()
                        .anyMatch(found -> found.name().equals(made.name())
                                && set.missing(found).isEmpty()),
                "backup-not-whole",
                Text.of("plans.prune.notWhole"));
        // A manifest that was readable a moment ago can only be unreadable because the connection was lost.
        set.unreadable()
                .forEach((name, cause) -> steps.require(
                        intent.backup().earlier().unreadable().containsKey(name),
                        "backup-unread",
                        unread(name, cause)));
        Pruning pruning = intent.rule().get().after(made, set);
        if (!pruning.removed().isEmpty()) {
            DeleteBackups delete = new DeleteBackups(host, set.folder(), pruning.removed());
            Checked<BackupSet> checked = delete.inspect(steps);
            steps.requireNo(
                    "not-pruned",
                    checked.obstacle(Accepted.NONE).map(Finding::text).orElse(Text.NONE));

            delete.perform(steps, checked.plan().orElseThrow());
        }
        return outcome.withText(Text.sentences(
                outcome.text(),
                pruning.report(),
                Text.sentences(set.unreadable().entrySet().stream()
                        .map(each -> unread(each.getKey(), each.getValue()))
                        .toList())));
    }

    private static Text unread(BackupName name, Text cause) {
        return Text.of("plans.prune.unread", name.id(), cause);
    }

    private BackUp backingUp() {
        return new BackUp(host, machine, request);
    }
}
