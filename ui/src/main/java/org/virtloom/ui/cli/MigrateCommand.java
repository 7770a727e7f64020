package org.virtloom.ui.cli;

import java.util.List;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom migrate}. */
@CommandLine.Command(name = "migrate", sortOptions = false)
final class MigrateCommand extends MoveCommand {
    @CommandLine.Parameters(paramLabel = "MACHINE", descriptionKey = "machine")
    String machine = "";

    @CommandLine.Option(names = "--to", paramLabel = "URI", required = true)
    String destination = "";

    @CommandLine.Option(names = "--name", paramLabel = "NAME")
    String newName = "";

    @CommandLine.Mixin
    MigrationSwitches switches = new MigrationSwitches();

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        MigrationChoices choices = switches.choices(MigrationOptions.UNCHOSEN, newName);
        Host source = hosts.connect(target);
        List<Domain> all = source.read(MachineQueries.all()).join();
        // By name first: a script that names a machine "12" does not mean the one with that id.
        Domain found = all.stream()
                .filter(each -> each.name().equals(machine))
                .findFirst()
                .or(() -> Domain.find(all, machine))
                .orElseThrow(() -> new InputException(Text.of("shell.noSuchMachine", source.name(), machine)));
        return List.of(MachineTask.of(
                found, new Migration(source, found, hosts.connect(destination), choices), MigrationSwitches::words));
    }
}
