package org.virtloom.connection.operation.backup;

/** Deletes backups with all their files. It never breaks a chain. */
public record DeleteBackups(Host host, String folder, List<Backup> backups) implements Operation<BackupSet, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.of(Text.count("backups.remove.title", backups.size()), "");
    }

    @Override
    public Checked<BackupSet> inspect(Steps steps) {
        Set<UUID> machines = backups.stream().map(Backup::machine).collect(Collectors.toSet());
        BackupSet found = new BackupFolders(steps.driver()).read(folder, machines.stream().findFirst().filter(only -> machines.size() == 1)).join();
        Set<BackupName> going = backups.stream().map(Backup::name).collect(Collectors.toSet());
        // One that is being made needs its base as much as a finished one.
        Stream.concat(found.backups().stream(), found.unfinished().stream()).filter(other -> !going.contains(other.name())).forEach(other -> found.neededBy(other).stream().filter(needed -> going.contains(needed.name())).findFirst().ifPresent(needed -> steps.require(false, "backup-needed", Text.of("backups.remove.needed", needed.name().id(), other.name().id()))));
        
        Set<String> paths = found.files().stream().filter(file -> going.stream().anyMatch(name -> name.owns(file))).map(found::path).collect(Collectors.toSet());
        steps.require(!paths.isEmpty(), "backup-gone", Text.of("backups.remove.gone"));
        StorageMap storage = new ImageSurvey(steps.driver()).wholeHost(paths).join();
        return Checked.of(found, paths.stream().sorted().flatMap(path -> {
            List<Text> users = new Deletability(storage, paths).users(path);
            return users.isEmpty() ? Stream.empty() : Stream.of(Finding.of("image-in-use", Verdict.BLOCKER, Text.of("blocks.delete.refused", path, Text.of("blocks.delete.used", Listing.of(users)))));
        }).toList());
    }

    /** The newest go first, so that what remains after a failure is whole. */
    @Override
    public Outcome<Done> perform(Steps steps, BackupSet found) {
        BackupFiles files = new BackupFiles(steps, host, BackupPools.ensure(steps, found.folder()));
        for (Backup backup : backups.stream().sorted(Comparator.comparing(Backup::time).reversed()).toList()) {
            files.deleteAll(backup.name(), found.files());
            // Only a running QEMU can take a bitmap out of its image.
            new Domains(steps.driver()).read(backup.machine()).join().filter(machine -> machine.state().isActive()).ifPresent(machine -> new Checkpoints(steps.driver()).listIfOffered(machine).join().stream().filter(checkpoint -> BackupPlanner.isOf(checkpoint, backup) && checkpoint.backup().orElseThrow().ownFiles().stream().map(HostPaths::folder).allMatch(found.folder()::equals)).forEach(checkpoint -> LeftBackups.forget(steps, machine, checkpoint)));
        }
        return Outcome.succeeded(Text.count("backups.remove.done", backups.size()));
    }
}
