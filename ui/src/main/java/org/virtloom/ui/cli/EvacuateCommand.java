package org.virtloom.ui.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.migrate.Evacuation;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.PlanWords;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom evacuate}. */
@CommandLine.Command(name = "evacuate", sortOptions = false)
final class EvacuateCommand extends MoveCommand {
    private static final int AT_ONCE = 2;

    @CommandLine.Option(names = "--to", paramLabel = "URI", required = true)
    Set<String> destinations = new LinkedHashSet<>();

    // A separate parameter, because an option with several values would also consume the options after it.
    @CommandLine.Parameters(paramLabel = "URI", descriptionKey = "moreDestinations")
    List<String> more = new ArrayList<>();

    @CommandLine.Option(names = "--return")
    boolean comesBack;

    @CommandLine.Option(names = "--keep-old-copy")
    boolean keepsOldCopy;

    @CommandLine.Option(names = "--apart", paramLabel = "TAG")
    String apart = "";

    @CommandLine.Mixin
    MigrationSwitches switches = new MigrationSwitches();

    private Optional<Host> emptied = Optional.empty();
    private List<Evacuation.Move> moves = List.of();

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        if (comesBack && !apart.isEmpty()) {
            throw switches.misuse("--apart", Text.of("cli.notWithReturn"));
        }
        switches.replacesOldCopy = (switches.replacesOldCopy || comesBack) && !keepsOldCopy;
        MigrationChoices choices = switches.choices(
                comesBack ? MigrationOptions.UNCHOSEN : MigrationOptions.UNCHOSEN.with(MigrationOption.REMEMBER_HOME),
                "");
        Host host = hosts.connect(target);
        List<Host> others = new ArrayList<>();
        destinations.addAll(more);
        for (String destination : destinations) {
            others.add(hosts.connect(destination));
        }
        Evacuation evacuation = new Evacuation(host, others, choices);
        emptied = Optional.of(host).filter(unused -> !comesBack);
        moves = comesBack ? evacuation.comeBack() : evacuation.leave(apart);
        return moves.stream()
                .<MachineTask<?>>map(move -> new MachineTask<>(
                        MachineTask.Subject.of(move.migration().machine()),
                        move.migration(),
                        move::checks,
                        MigrationSwitches::words))
                .toList();
    }

    @Override
    String nothingToDo() {
        return comesBack ? Messages.get("cli.noneAway") : super.nothingToDo();
    }

    @Override
    List<Text> wordsOnPlan() {
        Map<Host, List<MigrationChecks>> arriving = new LinkedHashMap<>();
        for (Evacuation.Move move : moves) {
            move.checks()
                    .thenApply(checked -> checked.plan()
                            .filter(plan -> checked.obstacle(Accepted.ALL).isEmpty()))
                    .exceptionally(unread -> Optional.empty())
                    .join()
                    .ifPresent(
                            plan -> arriving.computeIfAbsent(move.migration().destination(), host -> new ArrayList<>())
                                    .add(plan));
        }
        return arriving.entrySet().stream()
                .map(each -> PlanWords.afterwards(
                        each.getKey().name(),
                        each.getValue().get(0).facts().destination().memory(),
                        each.getValue()))
                .toList();
    }

    @Override
    List<Text> lastWords() {
        return emptied.stream()
                .map(host -> host.read(MachineQueries.all())
                        .thenApply(machines -> PlanWords.remaining(host.name(), machines))
                        .exceptionally(unanswered -> Text.of("migration.seen.silent", host.name()))
                        .join())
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
