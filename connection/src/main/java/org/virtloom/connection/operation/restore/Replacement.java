package org.virtloom.connection.operation.restore;

import java.util.List;
import java.util.UUID;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.OwnFiles;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * A machine that a restore replaces. Its old state is kept as a second machine, which the user can delete later.
 *
 * @param xml its saved definition
 * @param variables the file of its UEFI variables, or empty
 */
public record Replacement(Domain machine, String xml, String variables, String keptName, UUID keptUuid) {

    static Replacement of(Steps steps, DomainRef ref, String keptName) {
        Domain machine = new Domains(steps.driver())
                .read(ref.uuid())
                .join()
                .orElseThrow(() -> new BlockedException("machine-gone", Text.of("jobs.lost.gone", ref.name())));
        String xml = new Definitions(steps.driver()).saved(ref).join();
        return new Replacement(
                machine, xml, new Cloning(steps.driver()).variablesFile(xml).join(), keptName, UUID.randomUUID());
    }

    List<Finding> findings() {
        if (machine.state().isActive()) {
            return List.of(new Finding(
                            "machine-running",
                            Verdict.BLOCKER,
                            Text.of("restore.check.running", machine.name()),
                            Text.of("restore.check.runningFix"))
                    .fixedBy(Fix.Change.SHUT_DOWN.of()));
        }
        if (machine.managedSave()) {
            return List.of(Finding.of("managed-save", Verdict.BLOCKER, Text.of("restore.check.saved", machine.name()))
                    .fixedBy(Fix.Change.DISCARD_SAVED_STATE.of()));
        }
        return List.of(Finding.of(
                "replaces-machine", Verdict.WARNING, Text.of("restore.check.replaces", machine.name(), keptName)));
    }

    /** Checks again that the machine is unchanged, since the first checks may have been hours ago. */
    void requireUnchanged(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(
                !now.state().isActive()
                        && !now.managedSave()
                        && new Definitions(steps.driver())
                                .saved(Refs.to(now))
                                .join()
                                .equals(xml),
                "machine-changed",
                Text.of("restore.changed", machine.name()));
    }

    /**
     * Defines the second machine, and moves the snapshots and checkpoints to it, since they belong to the old disks.
     */
    void keep(Steps steps) {
        XmlElement kept = XmlParser.parseTrusted(xml);
        rename(kept);
        kept.removeChildren("title");
        // With its tags, it would be started and backed up together with the restored machine.
        kept.child("metadata")
                .ifPresent(metadata -> metadata.children(Tags.NAMESPACE, "tags").forEach(XmlElement::remove));
        Definitions definitions = new Definitions(steps.driver());
        DomainRef ref = steps.make(
                keptName,
                () -> steps.driver().call(new DomainDefine(kept.toXml(), 0)),
                made -> definitions
                        .undefine(made, RemovalPlan.keepingState(kept))
                        .join());
        MachineHistory history = MachineHistory.of(steps.driver(), machine);
        history.changed(document -> {
                    document.child("domain").ifPresent(this::rename);
                    document.child("inactiveDomain").ifPresent(this::rename);
                    return document;
                })
                .define(steps, steps.driver(), ref);
        history.forget(steps, steps.driver(), Refs.to(machine));
    }

    private void rename(XmlElement domain) {
        ClonePlan.setNameAndUuid(domain, keptName, keptUuid.toString());
        // Name the file explicitly, or libvirt would look for one with the machine's new name.
        if (!variables.isEmpty()
                && UefiVariables.areKeptBy(domain)
                && UefiVariables.fileOf(domain).isEmpty()) {
            OwnFiles.nameVariables(domain, variables);
        }
    }
}
