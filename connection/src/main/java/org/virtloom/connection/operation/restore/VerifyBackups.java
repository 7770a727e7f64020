package org.virtloom.connection.operation.restore;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Text;

/**
 * Verifies backups in a host's folder, and the backups that they are based on. It returns the problems of each, and
 * fails if there are any.
 */
public record VerifyBackups(Host host, BackupSet set, List<Backup> backups)
        implements Operation<Done, Map<BackupName, List<Finding>>> {
    @Override
    public Job.Description description() {
        return Job.Description.of(
                backups.size() == 1
                        ? Text.of(
                                "restore.verify.job",
                                backups.get(0).machineName(),
                                new DateAndTime(backups.get(0).time()))
                        : Text.of("restore.verify.jobAll", set.folder()),
                "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Map<BackupName, List<Finding>>> perform(Steps steps, Done plan) {
        steps.offerCancel("cancel-verify");
        Map<BackupName, List<Finding>> damage = new LinkedHashMap<>();
        try (BackupReader files = new BackupReader(steps, Optional.of(host))) {
            backups.forEach(backup -> damage.put(
                    backup.name(), files.damage(StoredBackup.on(host, set, backup), BackupReader.Depth.CHECKSUMS)));
        }
        List<Finding> all =
                damage.values().stream().flatMap(List::stream).distinct().toList();
        if (!all.isEmpty()) {
            return Outcome.<Map<BackupName, List<Finding>>>of(
                            Outcome.Kind.FAILED,
                            Text.sentences(all.stream().map(Finding::text).toList()))
                    .withValue(damage);
        }
        long unsummed = backups.stream()
                .flatMap(backup -> DiskChain.allOf(set, backup).stream())
                .flatMap(chain -> chain.layers().stream())
                .filter(layer -> layer.file().sha256().isEmpty())
                .distinct()
                .count();
        return Outcome.succeeded(
                Text.sentences(
                        Text.of("restore.verify.whole"),
                        unsummed == 0 ? Text.NONE : Text.of("restore.verify.unsummed", unsummed)),
                damage);
    }
}
