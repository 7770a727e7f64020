package org.virtloom.connection.operation.backup;

import java.util.Optional;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Finishes or deletes a machine's interrupted backups. The next backup to the folder would do the same. */
public record SettleBackups(Host host, Domain machine, String folder) implements Operation<BackupSet, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("backups.left.title", machine.name()), "");
    }

    @Override
    public Checked<BackupSet> inspect(Steps steps) {
        BackUp.idleMachine(steps, machine);
        BackupSet found = new BackupFolders(steps.driver())
                .read(folder, Optional.of(machine.uuid()))
                .join();
        steps.require(LeftBackups.anyIn(found), "nothing-left", Text.of("backups.left.none"));
        return Checked.of(found);
    }

    @Override
    public Outcome<Done> perform(Steps steps, BackupSet found) {
        BackupFiles files = new BackupFiles(steps, host, BackupPools.ensure(steps, found.folder()));
        return Outcome.succeeded(Text.sentences(new LeftBackups(steps, files, steps.machine(machine)).settle(found)));
    }
}
