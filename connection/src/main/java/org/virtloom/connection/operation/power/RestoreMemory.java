package org.virtloom.connection.operation.power;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Restores a machine from a saved state file. {@code origin} is that machine, if the host reported it. */
public record RestoreMemory(Host host, MemoryFile file, Optional<MemoryFile.Origin> origin)
        implements Operation<MemoryFile, Done> {
    /** The id of the warning that the disks must be as they were at the save. */
    public static final String DISKS_UNCHANGED = "disks-unchanged";

    @Override
    public Job.Description description() {
        return new Job.Description(
                origin.map(saved -> Text.of("lifecycle.restore.job", saved.name()))
                        .orElse(Text.of("lifecycle.restore.unknownJob")),
                file.restoreCommand(host.uri()),
                origin.map(MemoryFile.Origin::uuid),
                origin.map(MemoryFile.Origin::name).orElse(""),
                true);
    }

    @Override
    public Checked<MemoryFile> inspect(Steps steps) {
        return Checked.of(
                file, List.of(Finding.of(DISKS_UNCHANGED, Verdict.WARNING, Text.of("lifecycle.restore.intro"))));
    }

    @Override
    public Outcome<Done> perform(Steps steps, MemoryFile checked) {
        steps.call(new DomainRestoreFromFile(file.path()));
        return Outcome.succeeded(origin.map(saved -> Text.of("lifecycle.restore.done", saved.name(), file.path()))
                .orElse(Text.of("lifecycle.restore.unknownDone", file.path())));
    }
}
