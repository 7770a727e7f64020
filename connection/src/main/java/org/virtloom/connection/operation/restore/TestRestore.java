package org.virtloom.connection.operation.restore;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virtloom.connection.api.backup.TestMachines;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStartWith;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.restore.RestorePlan;
import org.virtloom.model.restore.RestoredDefinition;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.restore.TestMachine;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/**
 * Boots a backup on temporary overlays, without any network. The job lasts until the guest powers off, the user ends
 * the test or the time is up, and then removes everything that it created.
 *
 * @param machine the UUID of the temporary machine
 * @param pool the pool of files for the overlays; empty for the host's usual one
 */
public record TestRestore(Host host, BackupSet set, Backup backup, UUID machine, String pool, Duration limit)
        implements Operation<RestorePlan, Done> {
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of("restore.test.job", backup.machineName(), new DateAndTime(backup.time())), "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<RestorePlan> inspect(Steps steps) {
        return RestoreSurvey.planFrom(steps, stored(), definition -> plan(steps, definition));
    }

    @Override
    public Outcome<Done> perform(Steps steps, RestorePlan plan) {
        steps.offerCancel("cancel-restore");
        steps.job().setQuitWarning(Text.of("restore.test.quit"));
        DomainRef ref;
        try (BackupReader source = new BackupReader(steps, Optional.of(host));
                HostFiles target = new HostFiles(steps)) {
            BackupReader.requireNo(source.damage(stored(), BackupReader.Depth.TABLES));
            steps.begin(Text.of("restore.step.defining"));
            // Define the machine first. If Virtloom is killed, a later connection finds the leftovers through the
            // definition.
            ref = steps.make(
                    plan.name(),
                    () -> new Definitions(steps.driver()).defineFromOtherHost(plan.xml()),
                    made -> new TestMachines(steps.driver()).remove(made).join());
            for (RestoredDisk disk : plan.disks()) {
                target.create(
                        disk.path(),
                        new NewImage(
                                        new Disks.Image(disk.path(), "qcow2"),
                                        source.capacity(disk.chain()),
                                        Optional.of(new Disks.Image(disk.chain().top(), "qcow2")))
                                .toVolumeXml());
            }
            plan.state().forEach(file -> target.write(file.path(), source.contentOf(file.file())));
        }
        steps.begin(Text.of("creation.starting"));
        steps.make(
                plan.name(),
                () -> steps.driver().call(new DomainStartWith(ref, GuestFlags.START_UNTIL_DISCONNECTED)),
                started -> Futures.orElse(
                                new Definitions(steps.driver()).forceOff(started),
                                gone -> gone.is(ErrorCode.NO_DOMAIN),
                                Done.DONE)
                        .join());
        Text end = watch(steps);
        steps.job().setActions(List.of());
        steps.job().setNote(Text.of("restore.test.cleaning"));
        // The user may have deleted the machine.
        Optional<Domain> left = new Domains(steps.driver()).read(machine).join();
        steps.undoLast();
        plan.state().forEach(file -> steps.undoLast());
        plan.disks().forEach(disk -> steps.undoLast());
        if (left.isPresent()) {
            steps.undoLast();
        }
        return Outcome.succeeded(Text.sentences(end, Text.of("restore.test.done")), Done.DONE);
    }

    private Checked<RestorePlan> plan(Steps steps, RestoredDefinition definition) throws InputException {
        List<Pool> pools = new HostChoices(steps.driver()).pools().join();
        Pool place = (pool.isEmpty()
                        ? DiskPlaces.usualPool(pools, set.folder())
                        : pools.stream()
                                .filter(each -> each.holdsFiles() && each.name().equals(pool))
                                .findFirst())
                .orElseThrow(() -> new BlockedException("needs-files", Text.of("restore.check.needsFiles")));
        String name = TestMachine.name(backup, machine);
        String stem = TestMachine.fileStem(machine);
        XmlElement domain = definition.domain();
        definition.identify(name, machine);
        TestMachine.isolate(definition, steps.scheduler().now());
        List<Finding> findings =
                new ArrayList<>(RestoreSurvey.fit(steps.driver(), domain).apply(domain, ""));
        List<RestoredDisk> disks = stored().chains().stream()
                .map(chain -> new RestoredDisk(chain, place.imageOf(stem + "-" + chain.target() + ".qcow2"), "qcow2"))
                .toList();
        disks.forEach(definition::point);
        DaemonFolders folders = new DaemonFolders(steps.driver(), host.uri());
        if (UefiVariables.areKeptBy(domain)) {
            definition.placeVariables(definition.usualVariables(RestoreSurvey.known(folders.variables()), stem));
        }
        String tpm = RestoreSurvey.placeTpm(definition, folders, machine);
        definition.confirmReferences(Optional.empty(), name);
        findings.addAll(definition.findings());
        return Checked.of(new RestorePlan(name, machine, domain.toXml(), disks, definition.state(), tpm), findings);
    }

    /** Waits until the test is over, and returns the reason. */
    private Text watch(Steps steps) {
        AtomicBoolean ended = new AtomicBoolean();
        steps.job().setProgress(Optional.empty());
        steps.job().setNote(Text.of("restore.test.running"));
        steps.job().setActions(List.of(Job.Action.of("end-test", Text.of("restore.test.end"), () -> ended.set(true))));
        long began = steps.scheduler().nanos();
        while (true) {
            steps.pause(BETWEEN_LOOKS);
            if (ended.get() || steps.job().isCancelled()) {
                return Text.NONE;
            }
            if (new Domains(steps.driver())
                    .read(machine)
                    .join()
                    .filter(now -> now.state().isActive())
                    .isEmpty()) {
                return Text.of("restore.test.stopped");
            }
            if (steps.scheduler().since(began).compareTo(limit) >= 0) {
                return Text.of("restore.test.timeUp");
            }
        }
    }

    private StoredBackup stored() {
        return StoredBackup.on(host, set, backup);
    }
}
