package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.host.Host;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOptions;

/** What the migration dialogs read. Each query runs on the source. */
public record MigrationQueries(Host source, Host destination) {

    /** The name under which the migration marks of machines refer to a host. */
    public static HostQuery<MoveMarks.HostName> nameOf(Host host) {
        return driver -> new HostIdentity(host.name(), driver).read().name();
    }

    public HostQuery<MigrationFacts> facts(UUID machine) {
        return surveying(survey -> survey.read(machine));
    }

    public HostQuery<MigrationChecks> checks(MigrationFacts facts, MigrationOptions options) {
        return surveying(survey -> survey.check(facts, options));
    }

    private <T> HostQuery<T> surveying(Function<MigrationSurvey, CompletableFuture<T>> work) {
        return here ->
                destination.read(there -> work.apply(new MigrationSurvey(source, here, destination, there, List.of())));
    }
}
