package org.virtloom.connection.operation.backup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostImages;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** The steps of one backup: the pending marker, the attachments, the disks, and finally the manifest. */
final class BackupRun {
    private final Steps steps;
    private final BackupFiles files;
    private final Domain machine;
    private final List<String> made = new ArrayList<>();

    BackupRun(Steps steps, BackupFiles files, Domain machine) {
        this.steps = steps;
        this.files = files;
        this.machine = machine;
    }

    Outcome<Backup> make(BackupPlan plan) {
        steps.begin(Text.of("backups.preparing"));
        steps.job().setQuitWarning(Text.of("backups.quit", machine.name()));
        Map<Backup.Attachment, byte[]> attachments =
                new Attachments(steps, files.host(), machine).read(plan.backup().name());
        Backup backup = plan.backup().with(List.copyOf(attachments.keySet()));
        files.markBegun(backup);
        made.add(backup.name().file(BackupName.PENDING));
        attachments.forEach((attachment, content) -> {
            files.write(attachment.file().name(), content);
            made.add(attachment.file().name());
        });
        return plan.running() ? ofRunning(plan, backup) : ofShutOff(plan, backup);
    }

    /** Deletes the files made so far. */
    void takeBack() {
        while (!made.isEmpty()) {
            steps.undoLast();
            made.remove(made.size() - 1);
        }
    }

    private Outcome<Backup> ofRunning(BackupPlan plan, Backup backup) {
        steps.job().setVirsh(plan.virshCommand(files.host().uri(), machine));
        backup.disks().forEach(disk -> create(plan, disk));
        LiveCopy copy = new LiveCopy(steps, files.host(), machine);
        Outcome<Done> copied = copy.run(plan);
        if (copied.is(Outcome.Kind.UNKNOWN)
                || (copied.is(Outcome.Kind.PARTLY_DONE) && copied.leftovers().isEmpty())) {
            return Outcome.<Backup>of(copied.kind(), copied.failure())
                    .withText(Text.sentences(copied.text(), unfinished(backup), copy.warning()))
                    .withLeftovers(List.copyOf(made));
        }
        if (!copied.isSuccess()) {
            takeBack();
            return Outcome.<Backup>of(copied.kind(), copied.failure())
                    .withText(Text.sentences(copied.text(), copy.warning()))
                    .withLeftovers(copied.leftovers());
        }
        // QEMU closes the files a moment after the job has ended, and this call waits for that.
        steps.keepAlso(unfinished(backup));
        Futures.orElse(
                        new DomainJobs(steps.driver()).current(machine, Priority.USER),
                        refusal -> true,
                        Optional.empty())
                .join();
        Backup done = files.finish(backup.with(copy.consistency()), Text.NONE);
        forgetOlderCheckpoints(plan);
        return copy.warning().isEmpty()
                ? succeeded(plan, done)
                : Outcome.<Backup>of(
                                Outcome.Kind.PARTLY_DONE,
                                Text.sentences(succeeded(plan, done).text(), copy.warning()))
                        .withValue(done);
    }

    // libvirt cannot stop a copy, so a cancel takes effect only when the copy has ended.
    private Outcome<Backup> ofShutOff(BackupPlan plan, Backup backup) {
        Set<String> images = backup.disks().stream().map(Backup.Disk::source).collect(Collectors.toSet());
        for (Backup.Disk disk : backup.disks()) {
            steps.begin(Text.of("backups.copying", disk.target()));
            if (disk.isFull()) {
                HostImages host = new HostImages(steps);
                host.using(
                        disk.source(),
                        volume -> host.convert(
                                volume,
                                new NewVolume(files.pool().name(), disk.file().name(), disk.capacity(), "qcow2")));
                made.add(disk.file().name());
            } else {
                create(plan, disk);
            }
        }
        StorageMap after = new ImageSurvey(steps.driver()).look(images).join();
        boolean same = backup.disks().stream()
                .allMatch(disk -> disk.stamp().isEmpty()
                        || after.volume(disk.source()).map(Volume::fingerprint).equals(Optional.of(disk.stamp())));
        steps.require(
                same && !steps.machine(machine).state().isActive(),
                "image-written",
                Text.of("backups.stateChanged", machine.name()));
        steps.stopIfCancelled();
        return succeeded(plan, files.finish(backup, unfinished(backup)));
    }

    private void create(BackupPlan plan, Backup.Disk disk) {
        files.create(plan, disk);
        made.add(disk.file().name());
    }

    // Each checkpoint slows the guest's writes, and the next backup of this series needs only the new one.
    private void forgetOlderCheckpoints(BackupPlan plan) {
        List<Backup> series =
                plan.earlier().series(machine.uuid(), plan.backup().plan());
        LeftBackups.forgetCheckpoints(steps, machine, plan.earlier(), series);
    }

    private Text unfinished(Backup backup) {
        return Text.of(
                "backups.end.unfinished",
                Listing.of(Stream.concat(
                                made.stream(), Stream.of(backup.checkpoint()).filter(name -> !name.isEmpty()))
                        .toList()));
    }

    private static Outcome<Backup> succeeded(BackupPlan plan, Backup backup) {
        Text what = backup.isFull()
                ? Text.of("backups.end.full", new Size(backup.bytes()), plan.folder())
                : Text.of("backups.end.incremental", new Size(backup.bytes()), plan.folder());
        return Outcome.succeeded(Text.sentences(what, plan.whyFull()), backup);
    }
}
