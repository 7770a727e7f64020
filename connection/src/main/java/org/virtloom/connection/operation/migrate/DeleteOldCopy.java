package org.virtloom.connection.operation.migrate;

import java.util.List;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Deletes the files that a move has left on its source. A file that has changed since, or is in use, is kept. */
public record DeleteOldCopy(Host host, Domain machine, List<MoveMarks.OldCopy> files) implements Operation<Done, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("migration.old.job", machine.name()),
                files.stream().map(old -> List.of("vol-delete", old.path())).toList());
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        steps.require(
                !new OldCopies(steps.driver())
                        .deletable(machine.uuid(), files)
                        .join()
                        .isEmpty(),
                "old-copy-in-use",
                Text.of(
                        "migration.old.kept",
                        host.name(),
                        Listing.of(files.stream().map(MoveMarks.OldCopy::path).toList())));
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done plan) {
        return new OldCopies(steps.driver()).delete(host.name(), machine.uuid(), files);
    }
}
