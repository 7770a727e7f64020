package org.virtloom.ui.cli;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.restore.BackupChoice;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom restore}. */
@CommandLine.Command(name = "restore", sortOptions = false)
final class RestoreCommand extends OperationCommand {
    @CommandLine.Parameters(paramLabel = "MACHINE", descriptionKey = "restore.machine")
    String machine = "";

    @CommandLine.Option(names = "--from", paramLabel = "FOLDER", required = true, descriptionKey = "restore.from")
    String folder = "";

    @CommandLine.Option(names = "--at", paramLabel = "ID", descriptionKey = "restore.at")
    Optional<String> id = Optional.empty();

    @CommandLine.Option(names = "--as", paramLabel = "NAME", descriptionKey = "restore.as")
    Optional<String> name = Optional.empty();

    @CommandLine.Option(names = "--pool", paramLabel = "POOL", descriptionKey = "restore.pool")
    String pool = "";

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        // An unset variable in a script must not cause a restore over the original machine.
        if (name.filter(String::isBlank).isPresent()) {
            throw new InputException(Text.of("restore.cli.emptyName"));
        }
        Host host = hosts.connect(target);
        BackupSet set = host.read(BackupQueries.in(folder, Optional.empty())).join();
        Backup backup = BackupChoice.of(set, machine, id);
        RestoreMachine restore =
                new RestoreMachine(host, StoredBackup.on(host, set, backup), RestoreRequest.of(name.orElse(""), pool));
        return List.of(new MachineTask<>(
                new MachineTask.Subject(
                        name.orElse(backup.machineName()),
                        Optional.of(backup.machine()).filter(same -> name.isEmpty())),
                restore,
                restore::check,
                RestoreMachine.Plan::words));
    }
}
