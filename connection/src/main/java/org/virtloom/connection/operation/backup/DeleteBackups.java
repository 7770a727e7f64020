package org.virtloom.connection.operation.backup;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.ImageSurvey;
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
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Deletes backups with all their files. It refuses to delete a backup that a remaining one is based on. */
public record DeleteBackups(Host host, String folder, Set<BackupName> going) implements Operation<BackupSet, Done> {
    public DeleteBackups(Host host, String folder, List<Backup> backups) {
        this(host, folder, backups.stream().map(Backup::name).collect(Collectors.toSet()));
    }

    @Override
    public Job.Description description() {
        return Job.Description.of(Text.of("backups.remove.title", going.size()), "");
    }

    @Override
    public Checked<BackupSet> inspect(Steps steps) {
        Set<String> machines = going.stream().map(BackupName::machineKey).collect(Collectors.toSet());
        BackupSet found = new BackupFolders(steps.driver())
                .readOf(folder, machines::contains)
                .join();
        // A backup that is still running needs its base as much as a finished one.
        Stream.concat(found.backups().stream(), found.unfinished().stream())
                .filter(other -> !going.contains(other.name()))
                .forEach(other -> found.neededBy(other).stream()
                        .filter(needed -> going.contains(needed.name()))
                        .findFirst()
                        .ifPresent(needed -> steps.require(
                                false,
                                "backup-needed",
                                Text.of(
                                        "backups.remove.needed",
                                        needed.name().id(),
                                        other.name().id()))));

        Set<String> paths = found.files().stream()
                .filter(file -> going.stream().anyMatch(name -> name.owns(file)))
                .map(found::path)
                .collect(Collectors.toSet());
        steps.require(!paths.isEmpty(), "backup-gone", Text.of("backups.remove.gone"));
        StorageMap storage = new ImageSurvey(steps.driver()).wholeHost(paths).join();
        return Checked.of(
                found,
                paths.stream()
                        .sorted()
                        .flatMap(path -> {
                            List<Text> users = new Deletability(storage, paths).users(path);
                            return users.isEmpty()
                                    ? Stream.empty()
                                    : Stream.of(Finding.of(
                                            "image-in-use",
                                            Verdict.BLOCKER,
                                            Text.of(
                                                    "blocks.delete.refused",
                                                    path,
                                                    Text.of("blocks.delete.used", Listing.of(users)))));
                        })
                        .toList());
    }

    /** Deletes the newest first, so that the backups that remain after a failure are complete. */
    @Override
    public Outcome<Done> perform(Steps steps, BackupSet found) {
        BackupFiles files = new BackupFiles(steps, host, BackupPools.ensure(steps, found.folder()));
        for (BackupName name : going.stream()
                .sorted(Comparator.comparing(BackupName::time).reversed().thenComparing(BackupName::label))
                .toList()) {
            files.deleteAll(name, found.files());
            found.backups().stream()
                    .filter(backup ->
                            backup.name().equals(name) && !backup.checkpoint().isEmpty())
                    .forEach(backup -> forgetCheckpoint(steps, found, backup));
        }
        return Outcome.succeeded(Text.of("backups.remove.done", going.size()));
    }

    // Only a running QEMU can remove a bitmap from its image. For a copied backup, the checkpoint belongs to the
    // original.
    private static void forgetCheckpoint(Steps steps, BackupSet found, Backup backup) {
        new Domains(steps.driver())
                .read(backup.machine())
                .join()
                .filter(machine -> machine.state().isActive())
                .ifPresent(machine -> LeftBackups.forgetCheckpoints(steps, machine, found, List.of(backup)));
    }
}
