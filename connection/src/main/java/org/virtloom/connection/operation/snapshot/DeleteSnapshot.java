package org.virtloom.connection.operation.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.DeletionPlan;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Deletes the snapshots that the user has {@code seen}, and none that were taken since. */
public record DeleteSnapshot(Host host, Domain machine, Deletion seen) implements Operation<DeleteSnapshot.Plan, Done> {
    /** The machine as it was checked, and the order of the deletions. */
    public record Plan(SnapshotRules rules, DeletionPlan deletions) {}

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine, Text.of("snapshots.delete.title", seen.chosen().name(), machine.name()), "");
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        return inspect(steps, SnapshotRecords.rules(steps, machine));
    }

    Checked<Plan> inspect(Steps steps, SnapshotRules rules) {
        SnapshotAdvice advice = rules.advice();
        Deletion now = Deletion.of(
                advice.tree(),
                SnapshotRecords.still(advice, seen.chosen()),
                seen.doomed().size() > 1,
                seen.metadataOnly());
        if (!now.doomed().stream().allMatch(each -> seen.doomed().stream().anyMatch(each::isSameAs))) {
            throw SnapshotRecords.overtaken();
        }
        Optional<Finding> blocker = rules.blockerOf(now);
        if (blocker.isPresent()) {
            return Checked.blocked(blocker.get());
        }
        Plan plan = new Plan(rules, advice.plan(now));
        if (now.merged().isEmpty()) {
            return Checked.of(plan);
        }
        StorageMap storage =
                new ImageSurvey(steps.driver()).wholeHost(filesOf(now)).join();
        List<Finding> findings =
                new ArrayList<>(new SnapshotChecks(machine.uuid(), advice, storage, List.of()).ofDeletion(now));
        rules.blockJob().ifPresent(findings::add);
        return Checked.of(plan, findings);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Plan plan) {
        steps.job().setVirsh(plan.deletions().command(host.uri(), machine));
        Text left = delete(steps, plan);
        String key = seen.metadataOnly() ? "snapshots.delete.forgotten" : "snapshots.delete.done";
        return Outcome.succeeded(
                Text.sentences(Text.of(key, plan.deletions().order().size()), left));
    }

    /** Returns a message about any files that it could not remove. */
    Text delete(Steps steps, Plan plan) {
        Deletion deletion = plan.deletions().deletion();
        SnapshotRecords records = new SnapshotRecords(steps, plan.rules().machine());
        records.markBroken(plan.rules().advice());
        SnapshotAdvice advice = plan.rules().advice();
        if (plan.deletions().isOneCall()) {
            send(records, deletion);
            advice = records.advice();
        } else {
            // Each deletion changes other snapshots' metadata, so each is checked against the host's current state.
            for (Snapshot next : plan.deletions().order()) {
                steps.stopIfCancelled();
                deleteOne(records, advice, next);
                advice = records.advice();
            }
        }
        records.correctOverlays(advice);
        // Keep the corrections too, even if a later step fails.
        steps.keepAlso(Text.NONE);
        Text left = removeUnused(steps, deletion.mediaOverlays());
        new Snapshots(steps.driver()).refreshPools(filesOf(deletion)).join();
        return left;
    }

    private static void deleteOne(SnapshotRecords records, SnapshotAdvice advice, Snapshot planned) {
        Snapshot snapshot = SnapshotRecords.still(advice, planned);
        Deletion one = Deletion.of(advice.tree(), snapshot, false, false);
        DeletionPlan plan = advice.plan(one);
        plan.obstacle().ifPresent(obstacle -> {
            throw new ExplainedException(Text.of("snapshots.cannot.ofChild", planned.name(), obstacle), "");
        });
        if (!one.mediaOverlays().isEmpty()) {
            records.change(snapshot, SnapshotRecord::leaveOutMedia);
        }
        records.listBackings(plan.sideBranches());
        // An interrupted merge, as on a full disk, leaves the snapshot listed and its image half overwritten.
        boolean atRisk = advice.isMergedWhenDeleted(snapshot) && !advice.isBroken(snapshot);
        records.ruining(
                atRisk ? List.of(snapshot) : List.of(),
                () -> send(records, one),
                refused -> SnapshotRefusals.cameBeforeMerging(refused, snapshot));
    }

    private static void send(SnapshotRecords records, Deletion deletion) {
        records.call(new SnapshotDelete(
                records.ref(deletion.chosen()),
                (deletion.doomed().size() > 1 ? SnapshotFlags.DELETE_CHILDREN : 0)
                        | (deletion.metadataOnly() ? SnapshotFlags.DELETE_METADATA_ONLY : 0)));
        Text names = Listing.of(deletion.doomed().stream().map(Snapshot::name).toList());
        List<String> overlays = deletion.merged().stream()
                .flatMap(each -> each.disks().stream())
                .flatMap(disk -> disk.overlays().stream())
                .toList();
        records.steps()
                .keepAlso(
                        overlays.isEmpty()
                                ? Text.of("snapshots.delete.named", names)
                                : Text.of("snapshots.delete.namedWithFiles", names, Listing.of(overlays)));
    }

    // An overlay that a running guest still reads is not deleted.
    private static Text removeUnused(Steps steps, List<String> overlays) {
        ImageSurvey survey = new ImageSurvey(steps.driver());
        List<String> left = new ArrayList<>();
        for (String overlay : overlays) {
            if (survey.delete(List.of(overlay))
                            .handle((done, failure) -> failure != null)
                            .join()
                    && !survey.look(Set.of(overlay))
                            .thenApply(storage -> storage.lacks(overlay))
                            .exceptionally(unseen -> false)
                            .join()) {
                left.add(overlay);
            }
        }
        return left.isEmpty() ? Text.NONE : Text.of("snapshots.delete.overlaysStay", Listing.of(left));
    }

    private static Set<String> filesOf(Deletion deletion) {
        return deletion.merged().stream().flatMap(Snapshot::files).collect(Collectors.toSet());
    }
}
