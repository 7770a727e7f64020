package org.virtloom.ui.machine.migration;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.connection.operation.migrate.MigrationSurvey;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationCommand;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** What the user has decided about one machine, with the checks that they saw and accepted. */
record MigrationOrder(MachineViewModel machine, HostViewModel destination, MigrationChecks checks) {
    MigrationOptions options() {
        return checks.options();
    }

    Set<Finding.Identity> acceptedWarnings() {
        return checks.all().stream()
                .filter(finding -> finding.is(Verdict.WARNING))
                .map(Finding::identity)
                .collect(Collectors.toSet());
    }

    String virshCommand() {
        return machine.host()
                .uri()
                .flatMap(from -> destination.uri().map(to -> MigrationCommand.of(checks.plan(), from, to)))
                .orElse("");
    }

    static <T> CompletableFuture<T> survey(
            MachineViewModel machine, HostViewModel destination, Function<MigrationSurvey, CompletableFuture<T>> work) {
        String from = machine.host().name();
        String to = destination.name();
        return machine.host()
                .withDriver(CompletableFuture::completedFuture)
                .thenCombine(
                        destination.withDriver(CompletableFuture::completedFuture),
                        (here, there) -> new MigrationSurvey(from, here, to, there))
                .thenCompose(work);
    }
}
