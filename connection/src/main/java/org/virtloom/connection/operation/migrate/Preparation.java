package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.Relocation;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** The steps that prepare the destination for a running or shut-off machine. They are undone after a failure. */
record Preparation(Steps steps, MigrationChecks checks, Host destination) {
    /** This step cannot be undone. It returns a sentence about what it deleted, or empty text. */
    Text deleteOldCopies() {
        List<String> replaced = checks.replaced();
        if (replaced.isEmpty()) {
            return Text.NONE;
        }
        String names = String.join(", ", replaced);
        try {
            new ImageSurvey(steps.driverOf(destination)).delete(replaced).join();
        } catch (CompletionException failure) {
            if (replaced.size() > 1) {
                steps.keepAlso(Text.of("migration.old.mayRemain", destination.name(), names));
            }
            throw failure;
        }
        Text done = Text.of("migration.old.deleted", destination.name(), names);
        steps.keepAlso(done);
        return done;
    }

    /** Defines the machine with its snapshots. {@code marks} go into each definition, so that a revert keeps them. */
    DomainRef define(MachineHistory history, MoveMarks marks) {
        return define(history, marks, definition -> {});
    }

    /** {@code change} applies only to the machine's own definition, not to those in its snapshots. */
    DomainRef define(MachineHistory history, MoveMarks marks, Consumer<XmlElement> change) {
        MigrationPlan plan = checks.plan();
        Relocation relocation =
                new Relocation(checks.copies(), plan.sourceFacts().storage());
        UnaryOperator<XmlElement> moved = document -> relocation.applyTo(document, domain -> {
            plan.adapt(domain);
            marks.writeTo(domain);
        });
        XmlElement xml = moved.apply(plan.sourceFacts().saved());
        change.accept(xml);
        Driver driver = steps.driverOf(destination);
        Definitions definitions = new Definitions(driver);
        Optional<Domain> twin = new Domains(driver).read(plan.domain().uuid()).join();
        // libvirt would treat the definition as a change to a machine that has appeared there since the checks.
        steps.require(
                twin.filter(found -> found.state().isActive()).isEmpty()
                        && (twin.isEmpty()
                                || checks.facts().destination().residents().stream()
                                        .anyMatch(resident -> resident.uuid()
                                                .equals(plan.domain().uuid()))),
                "machine-changed",
                Text.of("migration.changedMeanwhile", plan.domain().name(), destination.name()));
        Optional<String> before =
                twin.map(found -> definitions.saved(Refs.to(found)).join());
        DomainRef ref = steps.make(plan.nameThere(), () -> definitions.defineFromOtherHost(xml.toXml()), made -> {
            if (before.isPresent()) {
                driver.call(new DomainDefine(before.get(), 0)).join();
            } else {
                definitions.undefine(made, RemovalPlan.keepingState(xml)).join();
            }
        });
        history.changed(moved).define(steps, driver, ref);
        return ref;
    }
}
