package org.virtloom.connection.api.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainCurrentSnapshot;
import org.virtloom.connection.calls.DomainHasCurrentSnapshot;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlParser;

/** Reads a domain's snapshots. libvirt sends no events for them, so they are polled, and that must be cheap. */
public record Snapshots(Driver driver) {
    /** Fetches only the documents that {@code known} lacks, unless a deletion or a revert may have changed others. */
    public CompletableFuture<SnapshotTree> read(Domain domain, SnapshotTree known) {
        CompletableFuture<String> current = currentName(domain);
        return driver.call(new ListSnapshots(Refs.to(domain)))
                .thenCompose(refs -> current.thenCompose(name -> {
                    SnapshotTree trusted = isOnlyExtended(known, refs, name) ? known : SnapshotTree.EMPTY;
                    return Futures.all(refs.stream()
                                    .map(ref -> trusted.named(ref.name())
                                            .map(snapshot -> completedFuture(Optional.of(snapshot)))
                                            .orElseGet(() -> fetch(ref)))
                                    .toList())
                            .thenApply(found -> new SnapshotTree(
                                    found.stream().flatMap(Optional::stream).toList(), name));
                }));
    }

    /** Reads everything again. The domain is read after its snapshots, so that it has every overlay that they name. */
    public CompletableFuture<SnapshotAdvice> advice(Domain domain) {
        return Futures.orElse(read(domain, SnapshotTree.EMPTY), LibvirtException::isUnsupported, SnapshotTree.EMPTY)
                .thenCompose(tree -> new Domains(driver)
                        .xml(domain, Priority.USER)
                        .thenCombineAsync(
                                revertsExternal(),
                                (xml, reverts) -> SnapshotAdvice.of(tree, XmlParser.parseTrusted(xml), reverts)));
    }

    /** Whether the host says that it can revert to external snapshots. */
    public CompletableFuture<Boolean> revertsExternal() {
        return Futures.orElse(
                driver.call(new GetCapabilities())
                        .thenApplyAsync(xml -> XmlParser.parseTrusted(xml).children("guest").stream()
                                .anyMatch(guest -> guest.child("features", "externalSnapshot")
                                        .isPresent())),
                refusal -> true,
                false);
    }

    /**
     * A pool does not notice files that are created or deleted outside it. A pool that cannot be refreshed now is
     * ignored.
     */
    public CompletableFuture<Done> refreshPools(Collection<String> files) {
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

    // Asking for a current snapshot that is not there would put an error in the daemon's log each time.
    public CompletableFuture<String> currentName(Domain domain) {
        DomainRef ref = Refs.to(domain);
        return Futures.orElse(
                driver.call(new DomainHasCurrentSnapshot(ref))
                        .thenCompose(has -> has
                                ? driver.call(new DomainCurrentSnapshot(ref)).thenApply(SnapshotRef::name)
                                : completedFuture("")),
                refusal -> refusal.is(ErrorCode.NO_SNAPSHOT),
                "");
    }

    // Parsing is asynchronous, since hundreds of documents must not hold up the driver's thread.
    private CompletableFuture<Optional<Snapshot>> fetch(SnapshotRef ref) {
        return Futures.orElse(
                driver.call(new SnapshotGetXml(ref, 0), Priority.BACKGROUND)
                        .thenApplyAsync(xml -> Optional.of(Snapshot.of(XmlParser.parseTrusted(xml)))),
                refusal -> refusal.is(ErrorCode.NO_SNAPSHOT),
                Optional.empty());
    }

    private static boolean isOnlyExtended(SnapshotTree known, List<SnapshotRef> refs, String current) {
        Set<String> names = refs.stream().map(SnapshotRef::name).collect(Collectors.toSet());
        return known.all().stream().map(Snapshot::name).allMatch(names::contains)
                && (known.named(current).isEmpty() || known.named(current).equals(known.current()));
    }
}
