package org.virtloom.ui.cli;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.plan.BackUpAndPrune;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom backup}. */
@CommandLine.Command(name = "backup", sortOptions = false)
final class BackupCommand extends OperationCommand {
    @CommandLine.Parameters(paramLabel = "QUERY", arity = "1..*", descriptionKey = "query")
    List<String> query = new ArrayList<>();

    @CommandLine.Option(names = "--to", paramLabel = "FOLDER", required = true)
    String folder = "";

    @CommandLine.Option(names = "--full")
    boolean full;

    @CommandLine.Option(names = "--keep", paramLabel = "N", converter = SnapshotCommand.AtLeastOne.class)
    Optional<Integer> keep = Optional.empty();

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        String search = String.join(" ", query);
        // An unset variable in a script must not select every machine.
        if (search.isBlank()) {
            throw new InputException(Text.of("cli.emptyQuery"));
        }
        if (folder.isBlank()) {
            throw new InputException(Text.of("plans.bulk.needsFolder"));
        }
        Host host = hosts.connect(target);
        BackupRequest request = new BackupRequest(folder, Plan.COMMAND_ID, full, Set.of());
        return hosts.machines(target, search).stream()
                .<MachineTask<?>>map(machine -> MachineTask.of(
                        machine,
                        new BackUpAndPrune(host, machine, request, keep.map(Retention::ofLast), ZoneId.systemDefault()),
                        intent -> intent.words(host.scheduler().now())))
                .toList();
    }
}
