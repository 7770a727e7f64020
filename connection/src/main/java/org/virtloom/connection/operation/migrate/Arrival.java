package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.concurrent.CompletionException;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainMetadata;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.text.Text;

/**
 * The final steps once a machine is on the destination. Each method returns a message if it fails, or else empty text.
 */
record Arrival(Steps steps, MigrationChecks checks, Host source, Host destination) {

    static void mark(Driver driver, Domain machine, MoveMarks marks) {
        driver.call(new DomainSetMetadata(
                        Refs.to(machine),
                        DomainMetadata.ELEMENT,
                        marks.toXml().orElse(null),
                        MoveMarks.PREFIX,
                        MoveMarks.NAMESPACE,
                        (machine.state().isActive() ? Flags.Affect.LIVE : 0)
                                | (machine.persistent() ? Flags.Affect.CONFIG : 0)))
                .join();
    }

    /** Copies the autostart setting. libvirt stores it outside the definition, so a migration loses it. */
    Text carryAutostart(Domain there) {
        if (!checks.plan().domain().autostart()
                || there.autostart()
                || !checks.options().has(MigrationOption.UNDEFINE_SOURCE)) {
            return Text.NONE;
        }
        try {
            steps.driverOf(destination)
                    .call(new DomainSetAutostart(Refs.to(there), true))
                    .join();
            return Text.NONE;
        } catch (CompletionException refused) {
            return Text.of("migration.autostartLost", Failures.of(refused).cause());
        }
    }

    Text mark(Domain there, MoveMarks marks) {
        try {
            if (!marks.equals(checks.facts().sourceFacts().marks())) {
                mark(steps.driverOf(destination), there, marks);
            }
            return Text.NONE;
        } catch (CompletionException refused) {
            return Text.of("migration.marksLost", Failures.of(refused).cause());
        }
    }

    /** Deletes the old copy if that was chosen and everything else succeeded, and adds the result to the outcome. */
    Outcome<MigrationResult> withOldCopy(Outcome<MigrationResult> moved, List<MoveMarks.OldCopy> left) {
        MigrationResult result = moved.value().orElseThrow();
        if (left.isEmpty() || !moved.isSuccess() || !checks.options().has(MigrationOption.UNDEFINE_SOURCE)) {
            return moved;
        }
        if (!checks.options().has(MigrationOption.DELETE_OLD_COPY)) {
            return moved.withText(Text.sentences(moved.text(), Text.of("migration.old.stays", source.name())))
                    .withValue(new MigrationResult(result.location(), result.words(), left));
        }
        steps.job().setNote(Text.of("migration.old.deleting"));
        Outcome<Done> deleted = new OldCopies(steps.driverOf(source))
                .delete(source.name(), checks.plan().domain().uuid(), left);
        return OldCopies.<MigrationResult>afterMove(moved.text(), deleted).withValue(result);
    }
}
