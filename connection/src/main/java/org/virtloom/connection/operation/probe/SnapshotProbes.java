package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainHasCurrentSnapshot;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.xml.XmlParser;

/** The probes of the calls that change snapshots and checkpoints, or begin a backup. */
final class SnapshotProbes {
    /** The state that a revert can change. */
    private record Position(String current, Optional<Domain> machine, int runId, Optional<String> record) {}

    private SnapshotProbes() {}

    static void register(OutcomeProbes probes) {
        probes.comparing(SnapshotCreate.class, SnapshotProbes::creating);
        probes.comparing(SnapshotRevert.class, SnapshotProbes::reverting);
        probes.on(
                SnapshotDelete.class,
                (driver, call) -> PowerProbes.unlessBusy(
                        driver,
                        call.snapshot().domain().uuid(),
                        () -> record(driver, call.snapshot()).thenApply(found -> Effect.madeIf(found.isEmpty()))));
        probes.comparing(CheckpointCreate.class, (driver, call) -> {
            CheckpointRef ref = new CheckpointRef(nameIn(call.xml()), call.domain());
            return record(driver, ref)
                    .thenApply(before -> () -> record(driver, ref)
                            .thenApply(now -> Effect.madeIf(Optional.of(ref).filter(made -> !now.equals(before)))));
        });
        probes.on(
                CheckpointDelete.class,
                (driver, call) -> record(driver, call.checkpoint()).thenApply(found -> Effect.madeIf(found.isEmpty())));
        probes.on(DomainBackupBegin.class, SnapshotProbes::backedUp);
    }

    private static CompletableFuture<OutcomeProbe<SnapshotRef>> creating(Driver driver, SnapshotCreate call) {
        SnapshotRef ref = new SnapshotRef(nameIn(call.xml()), call.domain());
        boolean makesCurrent = (call.flags() & SnapshotFlags.CREATE_CURRENT) != 0;
        Supplier<CompletableFuture<List<Object>>> read = () -> record(driver, ref)
                .thenCombine(
                        makesCurrent
                                ? driver.call(new DomainHasCurrentSnapshot(call.domain()))
                                : completedFuture(false),
                        List::of);
        return read.get()
                .thenApply(before -> () -> PowerProbes.unlessBusy(
                        driver,
                        call.domain().uuid(),
                        () -> read.get()
                                .thenApply(
                                        now -> Effect.madeIf(Optional.of(ref).filter(made -> !now.equals(before))))));
    }

    private static CompletableFuture<OutcomeProbe<Done>> reverting(Driver driver, SnapshotRevert call) {
        SnapshotRef target = call.snapshot();
        return position(driver, target)
                .thenApply(before -> () -> PowerProbes.unlessBusy(
                        driver,
                        target.domain().uuid(),
                        () -> position(driver, target).thenApply(now -> reverted(target.name(), before, now))));
    }

    // A revert makes its snapshot the current one, and gives an external one new overlays. So a revert to an internal
    // snapshot that is current already may leave no trace.
    private static Effect<Done> reverted(String name, Position before, Position now) {
        boolean wasCurrent = before.current.equals(name);
        if (now.current.equals(name) && (!wasCurrent || !now.record.equals(before.record))) {
            return Effect.madeIf(true);
        }
        boolean external = now.record
                .filter(xml -> Snapshot.of(XmlParser.parseTrusted(xml)).isExternal())
                .isPresent();
        return now.equals(before) && (!wasCurrent || external) ? Effect.madeIf(false) : new Effect.Unclear<>();
    }

    private static CompletableFuture<Position> position(Driver driver, SnapshotRef target) {
        UUID uuid = target.domain().uuid();
        return new Domains(driver)
                .read(uuid)
                .thenCompose(found -> found.map(machine -> new Snapshots(driver)
                                .currentName(machine)
                                .thenCompose(current -> driver.call(new DomainLookup(uuid))
                                        .thenCombine(
                                                record(driver, target),
                                                (ref, record) -> new Position(current, found, ref.id(), record))))
                        .orElseGet(() -> completedFuture(new Position("", found, -1, Optional.empty()))));
    }

    // A backup creates new files and a checkpoint. If it failed the files are gone, so only the checkpoint can show it.
    private static CompletableFuture<Effect<Done>> backedUp(Driver driver, DomainBackupBegin call) {
        Set<String> files = Backups.filesIn(call.backupXml());
        CompletableFuture<Optional<Boolean>> noted = Optional.ofNullable(call.checkpointXml())
                .map(xml -> record(driver, new CheckpointRef(nameIn(xml), call.domain()))
                        .thenApply(found -> Optional.of(found.isPresent())))
                // Without a checkpoint, a backup that has ended leaves only a result, which may be that of an earlier
                // one.
                .orElseGet(() -> completedFuture(Optional.empty()));
        return new Backups(driver)
                .filesBeingWritten(call.domain())
                .thenCombine(
                        noted,
                        (written, known) -> written.equals(files)
                                ? Effect.madeIf(true)
                                : known.map(Effect::madeIf).orElseGet(Effect.Unclear::new));
    }

    private static CompletableFuture<Optional<String>> record(Driver driver, SnapshotRef snapshot) {
        return OutcomeProbes.ifThere(
                driver.call(new SnapshotGetXml(snapshot, 0)), ErrorCode.NO_SNAPSHOT, ErrorCode.NO_DOMAIN);
    }

    private static CompletableFuture<Optional<String>> record(Driver driver, CheckpointRef checkpoint) {
        return OutcomeProbes.ifThere(
                driver.call(new CheckpointGetXml(checkpoint, JobFlags.CHECKPOINT_XML_NO_DOMAIN)),
                ErrorCode.NO_CHECKPOINT,
                ErrorCode.NO_DOMAIN);
    }

    private static String nameIn(String xml) {
        return XmlParser.parseTrusted(xml).childText("name").orElse("");
    }
}
