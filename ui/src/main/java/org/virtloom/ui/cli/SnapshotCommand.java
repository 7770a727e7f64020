package org.virtloom.ui.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.snapshot.RotateSnapshots;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom snapshot}. */
@CommandLine.Command(name = "snapshot", sortOptions = false)
final class SnapshotCommand extends OperationCommand {
    @CommandLine.Parameters(paramLabel = "QUERY", arity = "1..*", descriptionKey = "query")
    List<String> query = new ArrayList<>();

    @CommandLine.Option(names = "--keep", paramLabel = "N", converter = AtLeastOne.class)
    Optional<Integer> keep = Optional.empty();

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        String search = String.join(" ", query);
        // An unset variable in a script must not select every machine.
        if (search.isBlank()) {
            throw new InputException(Text.of("cli.emptyQuery"));
        }
        Host host = hosts.connect(target);
        return hosts.machines(target, search).stream()
                .<MachineTask<?>>map(machine ->
                        MachineTask.of(machine, new RotateSnapshots(host, machine, keep), RotateSnapshots.Plan::words))
                .toList();
    }

    /** The new snapshot is always kept. */
    static final class AtLeastOne implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("[1-9]\\d{0,8}")) {
                throw new CommandLine.TypeConversionException(Messages.get("cli.badKeep"));
            }
            return Integer.valueOf(text);
        }
    }
}
