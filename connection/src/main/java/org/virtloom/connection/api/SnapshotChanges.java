package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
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
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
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

    /** Changes the daemon's own document, read with its passwords, so that all else in it survives. */
    public CompletableFuture<Done> describe(Snapshot seen, String description) {
        CompletableFuture<String> current = new Snapshots(driver).currentName(domain);
        return SnapshotRefusals.explained(
                domain,
                driver.call(new SnapshotGetXml(ref(seen.name()), Flags.Xml.SECURE))
                        .thenCompose(text -> current.thenCompose(currentName -> {
                            XmlElement xml = XmlParser.parseTrusted(text);
                            Snapshot now = Snapshot.of(xml);
                            if (!isSame(now, seen) || !now.description().equals(seen.description())) {
                                throw new ExplainedException(
                                        Messages.get("snapshots.refused.overtaken"), now.description());
                            }
                            new XmlPath("description").set(xml, description);
                            int flags = SnapshotFlags.CREATE_REDEFINE
                                    | (currentName.equals(seen.name()) ? SnapshotFlags.CREATE_CURRENT : 0);
                            return driver.call(new SnapshotCreate(Refs.to(domain), xml.toXml(), flags));
                        }))
                        .thenApply(ref -> Done.DONE));
    }

    /** Fails with {@link ErrorCode#REVERT_RISKY} when libvirt wants the user's consent. */
    public CompletableFuture<Done> revert(Reversion reversion) {
        int state = switch (reversion.into()) {
            case AS_RECORDED -> 0;
            case RUNNING -> SnapshotFlags.REVERT_RUNNING;
            case PAUSED -> SnapshotFlags.REVERT_PAUSED;
        };
        SnapshotRevert call = new SnapshotRevert(
                ref(reversion.snapshot().name()), state | (reversion.isForced() ? SnapshotFlags.REVERT_FORCE : 0));
        CompletableFuture<Boolean> saved = isSaved();
        // libvirt keeps a managed save through a revert, and would later run that memory on the reverted disks.
        return SnapshotRefusals.explained(
                domain,
                requireStill(List.of(reversion.snapshot()), false)
                        .thenCompose(unused -> saved)
                        .thenCompose(hasSave -> hasSave && !reversion.discardsSave()
                                ? failedFuture(new ExplainedException(Messages.get("snapshots.refused.saved"), ""))
                                : markCheckpoints(reversion).thenCompose(marked -> driver.call(call)))
                        .thenCompose(done -> reversion.discardsSave()
                                ? driver.call(new DomainManagedSaveRemove(Refs.to(domain)))
                                : completedFuture(done)));
    }

    // QEMU itself refuses an internal revert that a checkpoint would miss.
    private CompletableFuture<Done> markCheckpoints(Reversion reversion) {
        return reversion.snapshot().isExternal()
                ? new Checkpoints(driver).markForRevert(domain)
                : completedFuture(Done.DONE);
    }

    public CompletableFuture<Done> delete(Deletion deletion) {
        CompletableFuture<Done> work = requireStill(
                        deletion.doomed(), deletion.doomed().size() > 1)
                .thenCompose(
                        still -> deletion.merged().isEmpty() ? completedFuture(still) : requireMergeable(deletion));
        for (Deletion.Step step : deletion.steps()) {
            int flags = (step.withChildren() ? SnapshotFlags.DELETE_CHILDREN : 0)
                    | (deletion.metadataOnly() ? SnapshotFlags.DELETE_METADATA_ONLY : 0);
            work = work.thenCompose(unused -> driver.call(new SnapshotDelete(ref(step.name()), flags)));
        }
        List<String> files = deletion.merged().stream().flatMap(Snapshot::files).toList();
        return SnapshotRefusals.explained(domain, work).thenCompose(unused -> refreshPools(files));
    }

    /** A name may have passed to another snapshot, or a family have grown, since the user looked. */
    private CompletableFuture<Done> requireStill(List<Snapshot> seen, boolean wholeFamily) {
        Snapshot chosen = seen.get(seen.size() - 1);
        CompletableFuture<Boolean> same = wholeFamily
                ? new Snapshots(driver)
                        .read(domain, SnapshotTree.EMPTY)
                        .thenApply(tree -> tree.named(chosen.name())
                                .map(tree::family)
                                .filter(family -> family.stream()
                                        .allMatch(now -> seen.stream().anyMatch(then -> isSame(now, then))))
                                .isPresent())
                : driver.call(new SnapshotGetXml(ref(chosen.name()), 0))
                        .thenApply(xml -> isSame(Snapshot.of(XmlParser.parseTrusted(xml)), chosen));
        return same.thenCompose(still -> still
                ? completedFuture(Done.DONE)
                : failedFuture(new ExplainedException(Messages.get("snapshots.refused.overtaken"), "")));
    }

    private CompletableFuture<Done> requireFreshFiles(NewSnapshot snapshot) {
        if (snapshot.files().isEmpty()) {
            return completedFuture(Done.DONE);
        }
        return requireUnsaved()
                .thenCompose(unsaved -> new ImageSurvey(driver).around(domain, snapshot.files()))
                .thenCompose(storage -> SnapshotChecks.fileObstacle(snapshot, storage)
                        .map(obstacle -> CompletableFuture.<Done>failedFuture(new InputException(obstacle.strip())))
                        .orElse(completedFuture(Done.DONE)));
    }

    private CompletableFuture<Done> requireMergeable(Deletion deletion) {
        return new Snapshots(driver).read(domain, SnapshotTree.EMPTY).thenCombine(requireUnsaved(), (tree, unsaved) -> {
            if (deletion.casualty(tree).isPresent()) {
                throw new ExplainedException(Messages.get("snapshots.refused.overtaken"), "");
            }
            return Done.DONE;
        });
    }

    // libvirt lets overlays come and go under a managed save, which then resumes on the wrong image or on none.
    private CompletableFuture<Done> requireUnsaved() {
        return isSaved()
                .thenCompose(saved -> saved
                        ? failedFuture(new InputException(Messages.get("snapshots.cannot.whileSaved")))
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

    private SnapshotRef ref(String name) {
        return new SnapshotRef(name, Refs.to(domain));
    }

    private static boolean isSame(Snapshot one, Snapshot other) {
        return one.name().equals(other.name())
                && one.createdSeconds() == other.createdSeconds()
                && one.kind() == other.kind();
    }
}
