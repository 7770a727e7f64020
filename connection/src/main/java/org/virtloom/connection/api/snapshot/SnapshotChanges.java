package org.virtloom.connection.api.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.AgentRefusals;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.DeletionPlan;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Takes, describes, reverts to and deletes one domain's snapshots. */
public record SnapshotChanges(Driver driver, Domain domain) {
    public CompletableFuture<Done> create(NewSnapshot snapshot) {
        int flags = (snapshot.kind() == SnapshotKind.DISK_ONLY ? SnapshotFlags.CREATE_DISK_ONLY : 0)
                | (snapshot.kind().isExternal() ? SnapshotFlags.CREATE_ATOMIC : 0)
                | (snapshot.quiesce() ? SnapshotFlags.CREATE_QUIESCE : 0)
                | (snapshot.live() ? SnapshotFlags.CREATE_LIVE : 0);
        CompletableFuture<SnapshotRef> created = requireFreshFiles(snapshot)
                .thenCompose(unused -> driver.call(new SnapshotCreate(Refs.to(domain), snapshot.toXml(), flags)));
        return SnapshotRefusals.explained(domain, snapshot.quiesce() ? AgentRefusals.explained(created) : created)
                .thenCompose(ref -> refreshPools(snapshot.files()));
    }

    public CompletableFuture<Done> describe(Snapshot seen, String description) {
        return SnapshotRefusals.explained(domain, records().change(seen, record -> {
            Snapshot now = Snapshot.of(record.xml());
            if (!isSame(now, seen) || !now.description().equals(seen.description())) {
                throw overtaken(now.description());
            }
            new XmlPath("description").set(record.xml(), description);
        }));
    }

    /** Fails with {@link ErrorCode#REVERT_RISKY} when libvirt wants the user's consent. */
    public CompletableFuture<Done> revert(Reversion reversion) {
        int state = switch (reversion.into()) {
            case AS_RECORDED -> 0;
            case RUNNING -> SnapshotFlags.REVERT_RUNNING;
            case PAUSED -> SnapshotFlags.REVERT_PAUSED;
        };
        SnapshotRevert call = new SnapshotRevert(
                records().ref(reversion.snapshot()), state | (reversion.isForced() ? SnapshotFlags.REVERT_FORCE : 0));
        CompletableFuture<Boolean> saved = isSaved();
        // libvirt keeps a managed save through a revert, and would later run that memory on the reverted disks.
        return SnapshotRefusals.explained(
                domain,
                lookAgain()
                        .thenCompose(advice -> saved.thenCompose(hasSave -> hasSave && !reversion.discardsSave()
                                ? failedFuture(new ExplainedException(Text.of("snapshots.refused.saved"), ""))
                                : revert(advice, still(advice, reversion.snapshot()), call)))
                        .thenCompose(done -> reversion.discardsSave()
                                ? driver.call(new DomainManagedSaveRemove(Refs.to(domain)))
                                : completedFuture(done)));
    }

    private CompletableFuture<Done> revert(SnapshotAdvice advice, Snapshot target, SnapshotRevert call) {
        if (!advice.revertObstacle(target).isEmpty()) {
            throw new ExplainedException(advice.revertObstacle(target), "");
        }
        return target.isExternal()
                ? new ExternalRevert(driver, domain, target).run(advice, call)
                : records().ruining(advice.ruinedByRevert(target), () -> driver.call(call));
    }

    public CompletableFuture<Done> delete(Deletion seen) {
        CompletableFuture<Done> work = (seen.merged().isEmpty() ? completedFuture(Done.DONE) : requireUnsaved())
                .thenCompose(unsaved -> lookAgain())
                .thenCompose(advice -> {
                    Deletion now = Deletion.of(
                            advice.tree(),
                            still(advice, seen.chosen()),
                            seen.doomed().size() > 1,
                            seen.metadataOnly());
                    // A family may have grown since the user looked.
                    if (!now.doomed().stream()
                            .allMatch(each -> seen.doomed().stream().anyMatch(then -> isSame(each, then)))) {
                        throw overtaken("");
                    }
                    DeletionPlan plan = advice.plan(now);
                    if (plan.obstacle().isPresent()) {
                        throw overtaken(plan.obstacle().get().toString());
                    }
                    return plan.isOneCall() ? deleteAtOnce(now) : deleteInTurn(plan.order());
                });
        List<String> files = seen.merged().stream().flatMap(Snapshot::files).toList();
        return SnapshotRefusals.explained(domain, work)
                .thenCompose(deleted -> new Snapshots(driver).advice(domain))
                .thenCompose(records()::correctOverlays)
                .thenCompose(corrected -> removeUnused(seen.mediaOverlays()))
                .thenCompose(removed -> refreshPools(files));
    }

    private CompletableFuture<Done> deleteAtOnce(Deletion deletion) {
        return driver.call(new SnapshotDelete(
                records().ref(deletion.chosen()),
                (deletion.doomed().size() > 1 ? SnapshotFlags.DELETE_CHILDREN : 0)
                        | (deletion.metadataOnly() ? SnapshotFlags.DELETE_METADATA_ONLY : 0)));
    }

    // Each deletion changes the records of others, so each is checked against what the host has by then.
    private CompletableFuture<Done> deleteInTurn(List<Snapshot> order) {
        CompletableFuture<Done> work = completedFuture(Done.DONE);
        for (Snapshot planned : order) {
            work = work.thenCompose(done -> new Snapshots(driver).advice(domain))
                    .thenCompose(advice -> {
                        Deletion one = Deletion.of(advice.tree(), still(advice, planned), false, false);
                        DeletionPlan plan = advice.plan(one);
                        plan.obstacle().ifPresent(obstacle -> {
                            throw new ExplainedException(
                                    Text.of("snapshots.cannot.ofChild", planned.name(), obstacle), "");
                        });
                        return (one.mediaOverlays().isEmpty()
                                        ? completedFuture(Done.DONE)
                                        : records().change(one.chosen(), SnapshotRecord::leaveOutMedia))
                                .thenCompose(ready -> records().listBackings(plan.sideBranches()))
                                .thenCompose(ready -> deleteMarked(advice, one));
                    });
        }
        return work;
    }

    // A merge that breaks off, as on a full disk, leaves the snapshot listed and its image half overwritten.
    private CompletableFuture<Done> deleteMarked(SnapshotAdvice advice, Deletion one) {
        Snapshot snapshot = one.chosen();
        return records()
                .ruining(
                        advice.isMergedWhenDeleted(snapshot) && !advice.isBroken(snapshot)
                                ? List.of(snapshot)
                                : List.of(),
                        () -> deleteAtOnce(one),
                        refused -> SnapshotRefusals.cameBeforeMerging(refused, snapshot));
    }

    // One that a running guest still reads is refused, and stays.
    private CompletableFuture<?> removeUnused(List<String> overlays) {
        return Futures.all(overlays.stream()
                .map(overlay -> new ImageSurvey(driver).delete(List.of(overlay)).exceptionally(kept -> Done.DONE))
                .toList());
    }

    /** Reads all again, and marks what is broken: the change that follows may remove the signs of that. */
    private CompletableFuture<SnapshotAdvice> lookAgain() {
        return new Snapshots(driver)
                .advice(domain)
                .thenCompose(advice -> records().markBroken(advice.broken()).thenApply(marked -> advice));
    }

    /** A name may have passed to another snapshot since the user looked. */
    private static Snapshot still(SnapshotAdvice advice, Snapshot seen) {
        Snapshot now = advice.tree()
                .named(seen.name())
                .orElseThrow(() -> new ExplainedException(Text.of("snapshots.refused.gone"), ""));
        if (!isSame(now, seen)) {
            throw overtaken("");
        }
        return now;
    }

    private static ExplainedException overtaken(String detail) {
        return new ExplainedException(Text.of("snapshots.refused.overtaken"), detail);
    }

    private CompletableFuture<Done> requireFreshFiles(NewSnapshot snapshot) {
        if (snapshot.files().isEmpty()) {
            return completedFuture(Done.DONE);
        }
        return requireUnsaved()
                .thenCompose(unsaved -> new ImageSurvey(driver).around(domain, snapshot.files()))
                .thenCompose(storage -> SnapshotChecks.fileObstacle(snapshot, storage)
                        .map(obstacle -> CompletableFuture.<Done>failedFuture(new InputException(obstacle)))
                        .orElse(completedFuture(Done.DONE)));
    }

    // libvirt lets overlays come and go under a managed save, which then resumes on the wrong image or on none.
    private CompletableFuture<Done> requireUnsaved() {
        return isSaved()
                .thenCompose(saved -> saved
                        ? failedFuture(new InputException(Text.of("snapshots.cannot.whileSaved")))
                        : completedFuture(Done.DONE));
    }

    private CompletableFuture<Boolean> isSaved() {
        return Futures.orElse(
                driver.call(new DomainHasManagedSave(Refs.to(domain))), LibvirtException::isUnsupported, false);
    }

    /** A pool does not notice files that come or go behind its back. One that cannot look now is no reason to fail. */
    private CompletableFuture<Done> refreshPools(Collection<String> files) {
        Set<String> folders =
                files.stream().filter(HostPaths::isFile).map(HostPaths::folder).collect(Collectors.toSet());
        if (folders.isEmpty()) {
            return completedFuture(Done.DONE);
        }
        return driver.call(new ListPools(0))
                .thenCompose(pools -> Futures.all(pools.stream()
                        .map(pool -> driver.call(new PoolGetXml(pool, 0))
                                .thenCompose(xml -> folders.contains(Pool.of(XmlParser.parseTrusted(xml))
                                                .path())
                                        ? driver.call(new PoolRefresh(pool))
                                        : completedFuture(Done.DONE)))
                        .toList()))
                .handle((refreshed, failure) -> Done.DONE);
    }

    private SnapshotRecords records() {
        return new SnapshotRecords(driver, domain);
    }

    private static boolean isSame(Snapshot one, Snapshot other) {
        return one.name().equals(other.name())
                && one.createdSeconds() == other.createdSeconds()
                && one.kind() == other.kind();
    }
}
