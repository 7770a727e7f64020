package org.virtloom.ui.cli;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.MigrationResult;
import org.virtloom.model.job.Outcome;

/** A command that moves machines between hosts. It keeps them in their backup plans. */
abstract class MoveCommand extends OperationCommand {
    @Override
    final void afterwards(OpenHosts hosts, List<MachineTask<?>> tasks, List<TaskResult> results) {
        Map<List<Host>, Set<UUID>> byRoute = new LinkedHashMap<>();
        for (int index = 0; index < tasks.size(); index++) {
            if (tasks.get(index).operation() instanceof Migration migration && hasMoved(results.get(index))) {
                byRoute.computeIfAbsent(List.of(migration.host(), migration.destination()), route -> new HashSet<>())
                        .add(migration.machine().uuid());
            }
        }
        byRoute.forEach((route, machines) -> hosts.followInPlans(route.get(0), route.get(1), machines));
    }

    private static boolean hasMoved(TaskResult result) {
        return result.outcome().flatMap(Outcome::value).orElse(null) instanceof MigrationResult end && end.hasMoved();
    }
}
