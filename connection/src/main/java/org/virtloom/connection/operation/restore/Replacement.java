package org.virtloom.connection.operation.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.OwnFiles;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * A machine that a restore replaces. All that it was stays as a second machine, which the user deletes like any other.
 *
 * @param xml its saved definition
 * @param variables the file of its UEFI variables, or empty
 */
public record Replacement(Domain machine, String xml, String variables, String keptName, UUID keptUuid) {
    private static final int CHECKPOINT_SECURE = 1;
    private static final int CHECKPOINT_REDEFINE = 1;
    private static final int CHECKPOINT_RECORD_ONLY = 1 << 1;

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

    /** The checks may lie hours back. */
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

    /** Defines the second machine, and hands it the snapshots and checkpoints, which belong to the old disks. */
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
        moveSnapshots(steps, ref);
        moveCheckpoints(steps, ref);
    }

    private void moveSnapshots(Steps steps, DomainRef kept) {
        DomainRef own = Refs.to(machine);
        if (Definitions.count(steps.driver().call(new ListSnapshots(own))).join() == 0) {
            return;
        }
        SnapshotTree tree =
                new Snapshots(steps.driver()).read(machine, SnapshotTree.EMPTY).join();
        List<String> childrenFirst = tree.all().stream()
                .filter(each -> tree.parent(each).isEmpty())
                .flatMap(root -> tree.family(root).stream())
                .map(Snapshot::name)
                .toList();
        String current = tree.current().map(Snapshot::name).orElse("");
        move(steps, childrenFirst, kept, new Records() {
            @Override
            public String read(String name) {
                return steps.call(new SnapshotGetXml(new SnapshotRef(name, own), Flags.Xml.SECURE));
            }

            @Override
            public CompletableFuture<?> define(DomainRef on, String name, String record) {
                return steps.driver()
                        .call(new SnapshotCreate(
                                on,
                                record,
                                SnapshotFlags.CREATE_REDEFINE
                                        | (name.equals(current) ? SnapshotFlags.CREATE_CURRENT : 0)));
            }

            @Override
            public CompletableFuture<Done> forget(DomainRef on, String name) {
                return steps.driver()
                        .call(new SnapshotDelete(new SnapshotRef(name, on), SnapshotFlags.DELETE_METADATA_ONLY));
            }
        });
    }

    private void moveCheckpoints(Steps steps, DomainRef kept) {
        List<String> childrenFirst = new ArrayList<>();
        new Checkpoints(steps.driver())
                .listIfOffered(machine)
                .join()
                .forEach(checkpoint -> childrenFirst.add(0, checkpoint.name()));
        move(steps, childrenFirst, kept, new Records() {
            @Override
            public String read(String name) {
                return steps.call(new CheckpointGetXml(new CheckpointRef(name, Refs.to(machine)), CHECKPOINT_SECURE));
            }

            @Override
            public CompletableFuture<?> define(DomainRef on, String name, String record) {
                return steps.driver().call(new CheckpointCreate(on, record, CHECKPOINT_REDEFINE));
            }

            @Override
            public CompletableFuture<Done> forget(DomainRef on, String name) {
                return steps.driver().call(new CheckpointDelete(new CheckpointRef(name, on), CHECKPOINT_RECORD_ONLY));
            }
        });
    }

    /** The calls for libvirt's records of one kind. None of them touches an image. */
    private interface Records {
        String read(String name);

        CompletableFuture<?> define(DomainRef on, String name, String record);

        CompletableFuture<Done> forget(DomainRef on, String name);
    }

    private void move(Steps steps, List<String> childrenFirst, DomainRef kept, Records records) {
        DomainRef own = Refs.to(machine);
        List<String> documents = childrenFirst.stream().map(records::read).toList();
        for (int index = childrenFirst.size() - 1; index >= 0; index--) {
            String name = childrenFirst.get(index);
            XmlElement record = XmlParser.parseTrusted(documents.get(index));
            Stream.of("domain", "inactiveDomain")
                    .flatMap(part -> record.child(part).stream())
                    .forEach(this::rename);
            steps.make(
                    name,
                    () -> records.define(kept, name, record.toXml()).thenApply(made -> Done.DONE),
                    made -> records.forget(kept, name).join());
        }
        for (int index = 0; index < childrenFirst.size(); index++) {
            String name = childrenFirst.get(index);
            String record = documents.get(index);
            steps.make(
                    name,
                    () -> records.forget(own, name),
                    gone -> records.define(own, name, record).join());
        }
    }

    private void rename(XmlElement domain) {
        domain.ensure("name").setText(keptName);
        domain.ensure("uuid").setText(keptUuid.toString());
        new XmlPath("sysinfo/system/entry[name=uuid]")
                .element(domain)
                .ifPresent(entry -> entry.setText(keptUuid.toString()));
        // libvirt would look for a file of the new name.
        if (!variables.isEmpty()
                && UefiVariables.areKeptBy(domain)
                && UefiVariables.fileOf(domain).isEmpty()) {
            OwnFiles.nameVariables(domain, variables);
        }
    }
}
