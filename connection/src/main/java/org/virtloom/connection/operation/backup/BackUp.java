package org.virtloom.connection.operation.backup;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupChecks;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.check.Checked;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Copies a running machine's disks to new files, and confirms the checkpoint once that has worked. */
public record BackUp(Host host, Domain machine, BackupPlan plan) implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        Text title = plan.base().isEmpty()
                ? Text.of("backups.title.full", machine.name())
                : Text.of("backups.title.incremental", machine.name());
        return Job.Description.onMachine(machine, title, plan.virshCommand(host.uri(), machine))
                .alongside();
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        Driver driver = steps.driver();
        steps.require(now.state().isActive(), "machine-off", Text.of("backups.stopped"));
        steps.require(!plan.disks().isEmpty(), "no-disk", Text.of("backups.form.noDisk"));
        steps.require(!isBusy(driver, now), "machine-busy", Text.of("backups.refused.busy"));
        // A newer checkpoint of the same name would make the backup leave out what changed in between.
        plan.base().ifPresent(base -> RunningBackup.sameCheckpoint(steps, now, base));
        plan.checkpointName()
                .ifPresent(name -> steps.require(
                        new Checkpoints(driver).find(now, name).join().isEmpty(),
                        "checkpoint-exists",
                        Text.of("backups.refused.exists", name)));

        XmlElement xml = XmlParser.parseTrusted(
                new Domains(driver).xml(now, Priority.USER).join());
        List<BackupDisk> disks = plan.disks().stream()
                .map(seen -> BackupDisk.allOf(xml).stream()
                        .filter(disk -> disk.target().equals(seen.target())
                                && disk.source().equals(seen.source()))
                        .findFirst()
                        .orElseThrow(
                                () -> new BlockedException("disk-changed", Text.of("blocks.changed", seen.target()))))
                .toList();
        ChainSizes.Reading sizes =
                new ChainSizes(driver).read(now, BackingChain.allOf(xml)).join();
        StorageMap storage = new ImageSurvey(driver)
                .around(now, BackupChecks.filesOfInterest(plan))
                .join();
        BackupPlan current = new BackupPlan(
                plan.machineName(), plan.time(), plan.folder(), disks, plan.base(), plan.wantsCheckpoint());
        return Checked.of(
                now,
                new BackupChecks(current, BackupChecks.bytesByDisk(sizes.chains(), sizes.sizes()), storage).findings());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        BackupFollower follower =
                new BackupFollower(steps, host, now, new RunningBackup(plan.files(), plan.checkpointName()));
        new Backups(steps.driver()).begin(now, plan).join();
        steps.job().setProgress(Optional.of(new Progress(0, 0, Double.NaN)));
        return follower.follow();
    }

    // A machine that does not answer is at work on something.
    private static boolean isBusy(Driver driver, Domain machine) {
        return Futures.orElse(
                        new DomainJobs(driver).current(machine, Priority.USER),
                        LibvirtException::isUnsupported,
                        Optional.of(DomainJob.NONE))
                .join()
                .map(DomainJob::isRunning)
                .orElse(true);
    }
}
