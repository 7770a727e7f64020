package org.virtloom.connection.operation.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * Reverts a machine to a snapshot.
 *
 * @param force whether the user has accepted what libvirt calls risky
 * @param keepAs the name of a snapshot of the current state, which is taken first
 */
public record RevertToSnapshot(
        Host host, Domain machine, Snapshot seen, Reversion.Into into, boolean force, Optional<String> keepAs)
        implements Operation<RevertToSnapshot.Plan, Done> {
    /** The machine as it was checked, and the snapshot that keeps its state. */
    public record Plan(SnapshotRules rules, Optional<TakeSnapshot> keeping) {}

    /** Whether libvirt refused, and would go on if it were forced. */
    public static boolean wantsForce(Outcome<?> outcome) {
        return outcome.text().contains("snapshots.refused.risky");
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("snapshots.revert.title", machine.name(), seen.name()), "");
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        SnapshotRules rules = SnapshotRecords.rules(steps, machine);
        SnapshotAdvice advice = rules.advice();
        Snapshot target = SnapshotRecords.still(advice, seen);
        steps.require(advice.revertObstacle(target).isEmpty(), "cannot-revert", advice.revertObstacle(target));
        if (rules.blockJob().isPresent()) {
            return Checked.blocked(rules.blockJob().get());
        }
        steps.require(
                keepAs.isEmpty() || rules.keepObstacle(target).isEmpty(), "cannot-keep", rules.keepObstacle(target));

        Optional<TakeSnapshot> keeping = keepAs.map(name -> new TakeSnapshot(
                host,
                machine,
                rules.presentState(name, target, steps.scheduler().now())));
        List<Finding> findings = new ArrayList<>(advice.revertFindings(target));
        keeping.ifPresent(take -> findings.addAll(take.findings(steps, rules)));
        if (rules.machine().managedSave()) {
            findings.add(Finding.of("discards-save", Verdict.WARNING, Text.of("snapshots.revert.hasSave"))
                    .fixedBy(Fix.Change.START.of(), !target.isExternal()));
        }
        Set<String> images = Stream.concat(
                        target.files(), target.disks().stream().map(disk -> advice.activeImage(disk.target())))
                .collect(Collectors.toSet());
        StorageMap storage = new ImageSurvey(steps.driver()).wholeHost(images).join();
        List<Checkpoint> checkpoints =
                new Checkpoints(steps.driver()).listIfOffered(machine).join();
        findings.addAll(
                new SnapshotChecks(machine.uuid(), advice, storage, checkpoints).ofRevert(target, keeping.isPresent()));
        return Checked.of(new Plan(rules, keeping), findings);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Plan plan) {
        Domain before = plan.rules().machine();
        SnapshotRecords records = new SnapshotRecords(steps, before);
        records.markBroken(plan.rules().advice());
        plan.keeping().ifPresent(take -> take.perform(steps, before));
        SnapshotAdvice advice =
                plan.keeping().isPresent() ? records.advice() : plan.rules().advice();
        Snapshot target = SnapshotRecords.still(advice, seen);
        Reversion reversion = new Reversion(target, into, force, before.managedSave());
        // Show no virsh command if the metadata needs correcting first, since that command would damage another
        // snapshot.
        steps.job().setVirsh(advice.needsCorrecting(target) ? "" : reversion.command(host.uri(), before));

        List<Snapshot> ruined = advice.ruinedByRevert(target);
        Optional<String> definition = target.isExternal() ? prepareExternal(records, advice, target) : Optional.empty();
        try {
            records.ruining(ruined, () -> records.call(call(records, reversion)), refusal -> true);
        } catch (RuntimeException failure) {
            if (Futures.unwrap(failure) instanceof LibvirtException) {
                afterRefusal(records, target, definition);
            }
            throw failure;
        }
        steps.keepAlso(Text.sentences(Text.of("snapshots.revert.done"), SnapshotRecords.nowBroken(ruined)));

        // libvirt keeps a managed save through a revert, and would later run that memory on the reverted disks.
        if (reversion.discardsSave()) {
            try {
                steps.call(new DomainManagedSaveRemove(Refs.to(before)));
            } catch (RuntimeException failure) {
                steps.keepAlso(Text.of("snapshots.revert.saveStays"));
                throw failure;
            }
        }
        if (target.isExternal()) {
            restoreMedia(records, target);
        }
        return Outcome.succeeded(Text.of("snapshots.revert.done"));
    }

    private static SnapshotRevert call(SnapshotRecords records, Reversion reversion) {
        int state = switch (reversion.into()) {
            case AS_RECORDED -> 0;
            case RUNNING -> SnapshotFlags.REVERT_RUNNING;
            case PAUSED -> SnapshotFlags.REVERT_PAUSED;
        };
        return new SnapshotRevert(
                records.ref(reversion.snapshot()), state | (reversion.isForced() ? SnapshotFlags.REVERT_FORCE : 0));
    }

    /** Returns the persistent XML, which is needed to recover from a failed revert. */
    private Optional<String> prepareExternal(SnapshotRecords records, SnapshotAdvice advice, Snapshot target) {
        Steps steps = records.steps();
        records.prepareExternalRevert(advice, target);
        // The disks are about to change in a way that an incremental backup would miss.
        Checkpoints checkpoints = new Checkpoints(steps.driver());
        for (Checkpoint checkpoint : checkpoints.listIfOffered(machine).join()) {
            checkpoint.backup().filter(backup -> !backup.reverted()).ifPresent(backup -> {
                checkpoints
                        .amend(machine, checkpoint.name(), BackupRecord::afterRevert)
                        .join();
                steps.onFailure(
                        checkpoint.name(),
                        () -> checkpoints
                                .amend(machine, checkpoint.name(), marked -> backup)
                                .join());
            });
        }
        return new Editing(steps.driver()).read(machine, true).join().saved();
    }

    // A revert that fails halfway leaves the machine on the frozen images, which it would corrupt by running.
    private void afterRefusal(SnapshotRecords records, Snapshot target, Optional<String> definition) {
        Steps steps = records.steps();
        SnapshotAdvice now = records.advice();
        if (target.isExternal()
                && target.disks().stream().anyMatch(disk -> disk.image().equals(now.activeImage(disk.target())))) {
            steps.keepAlso(Text.of("snapshots.revert.halfway"));
            if (now.isActive()) {
                steps.call(new DomainDestroy(Refs.to(machine)));
            }
            definition.ifPresent(xml -> steps.call(new DomainDefine(xml, 0)));
            steps.keepAlso(Text.of("snapshots.revert.putBack", machine.name()));
        } else if (records.machine().state().isActive() && !now.isActive()) {
            steps.keepAlso(Text.of("snapshots.revert.stopped", machine.name()));
        }
    }

    // libvirt puts overlays on CDs too. A running guest keeps them, since it would notice a media change.
    private void restoreMedia(SnapshotRecords records, Snapshot target) {
        Steps steps = records.steps();
        SnapshotRecord record = records.read(target);
        new Editing(steps.driver())
                .read(machine, true)
                .join()
                .saved()
                .map(XmlParser::parseTrusted)
                .filter(record::restoreMediaIn)
                .ifPresent(xml -> steps.call(new DomainDefine(xml.toXml(), 0)));
    }
}
