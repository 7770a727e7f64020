package org.virtloom.ui.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.migrate.Evacuation;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.text.InputException;
import picocli.CommandLine;

/** {@code virtloom evacuate}. */
@CommandLine.Command(name = "evacuate", sortOptions = false)
final class EvacuateCommand extends OperationCommand {
    private static final int AT_ONCE = 2;

    @CommandLine.Option(names = "--to", paramLabel = "URI", required = true)
    Set<String> destinations = new LinkedHashSet<>();

    // An option that took several values would also take the options after it.
    @CommandLine.Parameters(paramLabel = "URI", descriptionKey = "moreDestinations")
    List<String> more = new ArrayList<>();

    @CommandLine.Mixin
    MigrationSwitches switches = new MigrationSwitches();

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        MigrationChoices choices = switches.choices("");
        Host source = hosts.connect(target);
        List<Host> others = new ArrayList<>();
        destinations.addAll(more);
        for (String destination : destinations) {
            others.add(hosts.connect(destination));
        }
        return new Evacuation(source, others, choices)
                .plan().stream()
                        .<MachineTask<?>>map(move -> new MachineTask<>(
                                MachineTask.Subject.of(move.migration().machine()),
                                move.migration(),
                                move::checks,
                                MigrationSwitches::words))
                        .toList();
    }

    @Override
    boolean printsPlanFirst() {
        return true;
    }

    @Override
    int atOnce() {
        return AT_ONCE;
    }
}
