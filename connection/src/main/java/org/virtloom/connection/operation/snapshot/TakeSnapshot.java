package org.virtloom.connection.operation.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.virtloom.connection.api.AgentRefusals;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Takes a snapshot. It replaces no file. */
public record TakeSnapshot(Host host, Domain machine, NewSnapshot snapshot) implements Operation<Domain, Done> {
    private static final Pattern TIMED_NAME = Pattern.compile("-\\d{8}-\\d{6}[^/]*$");

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("snapshots.create.job", snapshot.name(), machine.name()),
                snapshot.command(host.uri(), machine));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        SnapshotRules rules = SnapshotRecords.rules(steps, machine);
        return Checked.of(rules.machine(), findings(steps, rules));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        int flags = (snapshot.kind() == SnapshotKind.DISK_ONLY ? SnapshotFlags.CREATE_DISK_ONLY : 0)
                | (snapshot.kind().isExternal() ? SnapshotFlags.CREATE_ATOMIC : 0)
                | (snapshot.quiesce() ? SnapshotFlags.CREATE_QUIESCE : 0)
                | (snapshot.live() ? SnapshotFlags.CREATE_LIVE : 0);
        CompletableFuture<SnapshotRef> created =
                steps.driver().call(new SnapshotCreate(Refs.to(now), snapshot.toXml(), flags));
        SnapshotRefusals.explained(now, snapshot.quiesce() ? AgentRefusals.explained(created) : created)
                .join();
        steps.keepAlso(taken());
        new Snapshots(steps.driver()).refreshPools(snapshot.files()).join();
        return Outcome.succeeded(Text.of("snapshots.create.done"));
    }

    Text taken() {
        return snapshot.files().isEmpty()
                ? Text.of("snapshots.create.named", snapshot.name())
                : Text.of(
                        "snapshots.create.namedWithFiles",
                        snapshot.name(),
                        Listing.of(snapshot.files().stream().sorted().toList()));
    }

    List<Finding> findings(Steps steps, SnapshotRules rules) {
        return rules.blockerOf(snapshot).or(() -> fileBlocker(steps)).stream().toList();
    }

    private Optional<Finding> fileBlocker(Steps steps) {
        Set<String> files = snapshot.files();
        if (files.isEmpty()) {
            return Optional.empty();
        }
        // No other machine can refer to a file with the current time in its name, so the machines need not all be read.
        ImageSurvey survey = new ImageSurvey(steps.driver());
        StorageMap storage = (files.stream().allMatch(TIMED_NAME.asPredicate())
                        ? survey.look(files)
                        : survey.wholeHost(files))
                .join();
        return SnapshotChecks.fileObstacle(snapshot, storage)
                .map(obstacle -> Finding.of("file-exists", Verdict.BLOCKER, obstacle));
    }
}
