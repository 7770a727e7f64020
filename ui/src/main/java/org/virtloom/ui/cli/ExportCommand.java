package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.operation.transfer.ExportMachine;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.ovf.ExportPlan;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom export}. */
@CommandLine.Command(name = "export", sortOptions = false)
final class ExportCommand extends OperationCommand {
    @CommandLine.Parameters(paramLabel = "MACHINE", descriptionKey = "export.machine")
    String machine = "";

    @CommandLine.Option(names = "--to", paramLabel = "FILE", required = true)
    @Nullable
    Path file;

    @CommandLine.Option(names = "--replace", descriptionKey = "export.replace")
    boolean replace;

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        // An unset variable in a script must not select the host's only machine.
        if (machine.isBlank()) {
            throw new InputException(Text.of("cli.emptyQuery"));
        }
        List<Domain> found = hosts.machines(target, machine);
        if (found.size() > 1) {
            throw new InputException(Text.of(
                    "export.several",
                    Listing.of(found.stream().map(Domain::name).toList())));
        }
        return List.of(MachineTask.of(
                found.get(0),
                new ExportMachine(hosts.connect(target), found.get(0), requireNonNull(file), replace),
                ExportPlan::words));
    }
}
