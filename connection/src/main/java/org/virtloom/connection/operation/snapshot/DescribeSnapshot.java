package org.virtloom.connection.operation.snapshot;

import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlPath;

/** Changes a snapshot's description, unless someone else has done so since it was {@code seen}. */
public record DescribeSnapshot(Host host, Domain machine, Snapshot seen, String text)
        implements Operation<Snapshot, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("snapshots.describe.job", seen.name(), machine.name()),
                seen.editCommand(host.uri(), machine));
    }

    @Override
    public Checked<Snapshot> inspect(Steps steps) {
        try {
            SnapshotText.checkDescription(text);
        } catch (InputException wrong) {
            throw new BlockedException("snapshot-name", wrong.text());
        }
        Snapshot now =
                SnapshotRecords.still(SnapshotRecords.rules(steps, machine).advice(), seen);
        if (!now.description().equals(seen.description())) {
            throw SnapshotRecords.overtaken();
        }
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Snapshot now) {
        new SnapshotRecords(steps, machine).change(now, record -> new XmlPath("description").set(record.xml(), text));
        return Outcome.succeeded(Text.of("snapshots.describe.done"));
    }
}
