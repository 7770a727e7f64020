package org.virtloom.ui.machine.migration;

import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationCommand;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** What the user has decided about one machine, with the checks that they saw and accepted. */
record MigrationOrder(MachineViewModel machine, HostViewModel destination, MigrationChecks checks) {
    MigrationOptions options() {
        return checks.options();
    }

    Migration operation() {
        return new Migration(
                machine.connection(), machine.domain(), destination.connection(), MigrationChoices.exactly(options()));
    }

    String virshCommand() {
        return machine.host()
                .uri()
                .flatMap(from -> destination.uri().map(to -> MigrationCommand.of(checks.plan(), from, to)))
                .orElse("");
    }
}
