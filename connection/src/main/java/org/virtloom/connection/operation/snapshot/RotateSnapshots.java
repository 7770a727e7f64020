package org.virtloom.connection.operation.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.snapshot.SnapshotSeries;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Text;

/**
 * Takes the next snapshot of a {@link SnapshotSeries}, and then deletes those of the series that have expired. A
 * snapshot that cannot be deleted never prevents the new one from being taken.
 */
public record RotateSnapshots(Host host, Domain machine, SnapshotSeries series)
        implements Operation<RotateSnapshots.Plan, RotateSnapshots.Result> {
    /** For the series of the snapshot command. */
    public RotateSnapshots(Host host, Domain machine, Optional<Integer> keep) {
        this(host, machine, SnapshotSeries.ofCommand(keep));
    }
    /** {@code warnings} has the ids of the warnings that had to be accepted for the pruning. */
    public record Plan(Domain machine, NewSnapshot snapshot, List<Snapshot> surplus, Set<String> warnings) {
        /** As lines for the user. */
        public List<Text> words() {
            List<Text> lines = new ArrayList<>(List.of(
                    Text.of("snapshots.series.take", snapshot.name(), Text.named("snapshots.kind", snapshot.kind()))));
            snapshot.files().stream().sorted().forEach(file -> lines.add(Text.of("snapshots.series.file", file)));
            surplus.forEach(old -> lines.add(Text.of("snapshots.series.delete", old.name())));
            return lines;
        }
    }

    /** The snapshots' names. */
    public record Result(String taken, List<String> deleted) {}

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("snapshots.create.title", machine.name()), "");
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        SnapshotRules rules = SnapshotRecords.rules(steps, machine);
        SnapshotTree tree = rules.advice().tree();
        NewSnapshot snapshot = rules.proposal(
                series.nextName(tree), series.description(), steps.scheduler().now());
        List<Finding> findings = new ArrayList<>(new TakeSnapshot(host, machine, snapshot).findings(steps, rules));
        if (snapshot.kind().isExternal() && !rules.advice().revertsExternal()) {
            findings.add(Finding.of("no-external-revert", Verdict.NOTE, Text.of("snapshots.create.noExternalRevert")));
        }
        List<Snapshot> surplus = series.surplus(tree);
        for (Snapshot old : surplus) {
            for (Finding finding : deleting(old).inspect(steps, rules).findings()) {
                findings.add(
                        finding.is(Verdict.BLOCKER)
                                ? Finding.of("not-pruned", Verdict.NOTE, stays(old, finding))
                                : finding);
            }
        }
        Set<String> warnings = findings.stream()
                .filter(each -> each.is(Verdict.WARNING))
                .map(Finding::id)
                .collect(Collectors.toSet());
        return Checked.of(
                new Plan(rules.machine(), snapshot, surplus, warnings),
                findings.stream().distinct().toList());
    }

    @Override
    public Outcome<Result> perform(Steps steps, Plan plan) {
        TakeSnapshot take = new TakeSnapshot(host, machine, plan.snapshot());
        steps.job().setVirsh(take.description().virsh());
        steps.begin(take.description().title());
        take.perform(steps, plan.machine());

        List<Text> told = new ArrayList<>(List.of(take.taken()));
        List<String> deleted = new ArrayList<>();
        for (Snapshot old : plan.surplus()) {
            DeleteSnapshot delete = deleting(old);
            steps.begin(delete.description().title());
            Checked<DeleteSnapshot.Plan> checked = delete.inspect(steps);
            Optional<Finding> obstacle = checked.obstacle(Accepted.ids(plan.warnings()));
            if (obstacle.isPresent()) {
                told.add(stays(old, obstacle.get()));
            } else {
                Text left = delete.delete(steps, checked.plan().orElseThrow());
                deleted.add(old.name());
                told.add(Text.sentences(Text.of("snapshots.delete.named", old.name()), left));
            }
        }
        Outcome.Kind kind = deleted.size() == plan.surplus().size() ? Outcome.Kind.SUCCEEDED : Outcome.Kind.PARTLY_DONE;
        return Outcome.<Result>of(kind, Text.sentences(told))
                .withValue(new Result(plan.snapshot().name(), deleted));
    }

    private DeleteSnapshot deleting(Snapshot old) {
        return new DeleteSnapshot(host, machine, new Deletion(List.of(old), false));
    }

    private static Text stays(Snapshot old, Finding obstacle) {
        return Text.of("snapshots.series.stays", old.name(), obstacle.text());
    }
}
