package org.virtloom.connection.operation.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * libvirt's metadata of a machine's snapshots and checkpoints, parents first. Defining or deleting it touches no image.
 * Its methods block, and each step is undone if the operation fails.
 */
public record MachineHistory(List<MachineHistory.Entry> entries) {
    private static final int CHECKPOINT_SECURE = 1;
    private static final int CHECKPOINT_REDEFINE = 1;
    private static final int CHECKPOINT_RECORD_ONLY = 1 << 1;

    /** One record. {@code current} marks the snapshot that the machine's present state descends from. */
    public record Entry(String name, String xml, boolean isSnapshot, boolean current) {
        CompletableFuture<?> define(Driver driver, DomainRef on) {
            return isSnapshot
                    ? driver.call(new SnapshotCreate(
                            on, xml, SnapshotFlags.CREATE_REDEFINE | (current ? SnapshotFlags.CREATE_CURRENT : 0)))
                    : driver.call(new CheckpointCreate(on, xml, CHECKPOINT_REDEFINE));
        }

        CompletableFuture<Done> forget(Driver driver, DomainRef on) {
            return isSnapshot
                    ? driver.call(new SnapshotDelete(new SnapshotRef(name, on), SnapshotFlags.DELETE_METADATA_ONLY))
                    : driver.call(new CheckpointDelete(new CheckpointRef(name, on), CHECKPOINT_RECORD_ONLY));
        }
    }

    public static MachineHistory of(Driver driver, Domain machine) {
        DomainRef ref = Refs.to(machine);
        List<CompletableFuture<Entry>> reads = new ArrayList<>();
        if (Definitions.count(driver.call(new ListSnapshots(ref))).join() > 0) {
            SnapshotTree tree =
                    new Snapshots(driver).read(machine, SnapshotTree.EMPTY).join();
            tree.rows()
                    .forEach(row -> reads.add(driver.call(new SnapshotGetXml(
                                    new SnapshotRef(row.snapshot().name(), ref), Flags.Xml.SECURE))
                            .thenApply(xml -> new Entry(row.snapshot().name(), xml, true, row.current()))));
        }
        new Checkpoints(driver)
                .listIfOffered(machine)
                .join()
                .forEach(checkpoint -> reads.add(
                        driver.call(new CheckpointGetXml(new CheckpointRef(checkpoint.name(), ref), CHECKPOINT_SECURE))
                                .thenApply(xml -> new Entry(checkpoint.name(), xml, false, false))));
        return new MachineHistory(Futures.all(reads).join());
    }

    public MachineHistory snapshots() {
        return new MachineHistory(entries.stream().filter(Entry::isSnapshot).toList());
    }

    public MachineHistory changed(UnaryOperator<XmlElement> change) {
        return new MachineHistory(entries.stream()
                .map(entry -> new Entry(
                        entry.name,
                        change.apply(XmlParser.parseTrusted(entry.xml)).toXml(),
                        entry.isSnapshot,
                        entry.current))
                .toList());
    }

    public void define(Steps steps, Driver driver, DomainRef on) {
        entries.forEach(entry -> steps.make(
                entry.name,
                () -> entry.define(driver, on),
                made -> entry.forget(driver, on).join()));
    }

    /** Replaces the existing records with the same names. */
    public void redefine(Steps steps, Driver driver, DomainRef on, MachineHistory before) {
        for (int index = 0; index < entries.size(); index++) {
            Entry entry = entries.get(index);
            Entry old = before.entries.get(index);
            if (!XmlParser.parseTrusted(entry.xml)
                    .toTidyXml()
                    .equals(XmlParser.parseTrusted(old.xml).toTidyXml())) {
                steps.make(
                        entry.name,
                        () -> entry.define(driver, on),
                        made -> old.define(driver, on).join());
            }
        }
    }

    public void forget(Steps steps, Driver driver, DomainRef on) {
        for (int index = entries.size() - 1; index >= 0; index--) {
            Entry entry = entries.get(index);
            steps.make(
                    entry.name,
                    () -> entry.forget(driver, on),
                    gone -> entry.define(driver, on).join());
        }
    }

    /** For an undo after the operation's steps have ended. This method and the next handle only snapshots. */
    public void defineMissing(Driver driver, DomainRef on) {
        Set<String> present = snapshotsOf(driver, on);
        entries.stream()
                .filter(entry -> !present.contains(entry.name))
                .forEach(entry -> entry.define(driver, on).join());
    }

    public void forgetPresent(Driver driver, DomainRef on) {
        Set<String> present = snapshotsOf(driver, on);
        for (int index = entries.size() - 1; index >= 0; index--) {
            if (present.contains(entries.get(index).name)) {
                entries.get(index).forget(driver, on).join();
            }
        }
    }

    private static Set<String> snapshotsOf(Driver driver, DomainRef machine) {
        return driver.call(new ListSnapshots(machine)).join().stream()
                .map(SnapshotRef::name)
                .collect(Collectors.toSet());
    }
}
