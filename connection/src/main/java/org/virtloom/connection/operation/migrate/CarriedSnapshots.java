package org.virtloom.connection.operation.migrate;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * The snapshots of a machine that migrates live on shared storage. libvirt refuses to migrate a machine with snapshots,
 * so their metadata is deleted on the source. It is copied to the destination first, so that one host always has it.
 *
 * @param twin the definition that the destination had before
 * @param title the title of the placeholder definition on the destination, which the guest's own definition replaces
 */
record CarriedSnapshots(MachineHistory history, Optional<String> twin, String title) {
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
        String title = Text.of("migration.awaited", checks.facts().sourceFacts().host())
                .toString();
        preparation.define(
                history,
                new MarksAfterMove(checks).of(checks.facts().sourceFacts().storage()),
                definition -> definition.ensure("title").setText(title));
        history.forget(steps, steps.driver(), Refs.to(machine));
        return new CarriedSnapshots(history, twin, title);
    }

    /**
     * Whether the placeholder is still there. libvirt replaces it before the guest runs, so the guest has then never
     * run there.
     */
    CompletableFuture<Boolean> isStillAwaited(Driver destination, Domain machine) {
        return new Definitions(destination)
                .saved(Refs.to(machine))
                .thenApply(xml -> XmlParser.parseTrusted(xml).childText("title").equals(Optional.of(title)));
    }

    /** Cleans up the destination after the guest stayed on the source and got its snapshots back. It can be retried. */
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
