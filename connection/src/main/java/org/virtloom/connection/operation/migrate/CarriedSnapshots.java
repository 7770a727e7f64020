package org.virtloom.connection.operation.migrate;

import java.util.Optional;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.MarksAfterMove;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.xml.XmlParser;

/**
 * The snapshots of a machine that moves live on shared storage. libvirt refuses a machine that has any, so the source
 * has to forget them. The destination gets them first, so that one host always has their records.
 *
 * @param twin the definition that the destination had before
 */
record CarriedSnapshots(MachineHistory history, Optional<String> twin) {
    static CarriedSnapshots sendAhead(Preparation preparation) {
        Steps steps = preparation.steps();
        MigrationChecks checks = preparation.checks();
        Domain machine = checks.plan().domain();
        Driver there = steps.driverOf(preparation.destination());
        Optional<String> twin = new Domains(there)
                .read(machine.uuid())
                .join()
                .map(found -> new Definitions(there).saved(Refs.to(found)).join());
        MachineHistory history = MachineHistory.of(steps.driver(), machine).snapshots();
        preparation.define(
                history,
                new MarksAfterMove(checks).of(checks.facts().sourceFacts().storage()));
        history.forget(steps, steps.driver(), Refs.to(machine));
        return new CarriedSnapshots(history, twin);
    }

    /** For a guest that has stayed on the source and has its snapshots again. It can be repeated after a failure. */
    void removeFrom(Driver destination, Domain machine) {
        DomainRef ref = Refs.to(machine);
        if (new Domains(destination).read(machine.uuid()).join().isEmpty()) {
            return;
        }
        Definitions definitions = new Definitions(destination);
        history.forgetPresent(destination, ref);
        if (twin.isPresent()) {
            destination.call(new DomainDefine(twin.get(), 0)).join();
        } else {
            definitions
                    .undefine(
                            ref,
                            RemovalPlan.keepingState(XmlParser.parseTrusted(
                                    definitions.saved(ref).join())))
                    .join();
        }
    }

    String names() {
        return history.entries().stream().map(MachineHistory.Entry::name).collect(Collectors.joining(", "));
    }
}
