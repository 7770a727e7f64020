package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.api.ObjectStates;
import org.virtloom.connection.calls.FindPoolSources;
import org.virtloom.connection.calls.GetPoolCapabilities;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolLifecycleEvent;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.PoolRefreshEvent;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Storage pools. */
public record Pools(Driver driver) {
    private static final int NO_OVERWRITE = 4;

    public CompletableFuture<List<PoolDetails>> list() {
        return ObjectStates.<PoolRef, PoolDetails>list(
                        driver,
                        ListPools::new,
                        pool -> new PoolGetXml(pool, 0),
                        (pool, state, xml) -> PoolDetails.of(pool.uuid(), state, xml))
                .thenApply(pools -> pools.stream()
                        .filter(details -> !details.pool().isTemporary())
                        .sorted(Comparator.comparing(PoolDetails::name, NaturalOrder::compare))
                        .toList());
    }

    /** Reports every change to a pool, for as long as the connection lasts. */
    public CompletableFuture<?> watch(Runnable changed) {
        driver.addEventListener(event -> {
            if (event instanceof PoolRefreshEvent
                    || (event instanceof PoolLifecycleEvent lifecycle
                            && !lifecycle.pool().name().startsWith(Pool.TEMPORARY))) {
                changed.run();
            }
        });
        return CompletableFuture.allOf(driver.call(new SubscribeToPools(0)), driver.call(new SubscribeToPools(1)));
    }

    /** The pool types that the host supports; all types if it does not report them. */
    public CompletableFuture<List<PoolType>> supportedTypes() {
        return Futures.orElse(
                driver.call(new GetPoolCapabilities())
                        .thenApply(xml -> PoolType.supportedIn(XmlParser.parseTrusted(xml))),
                LibvirtException::isUnsupported,
                List.of(PoolType.values()));
    }

    /** The exports or targets of a server, or with no server the host's own volume groups. */
    public CompletableFuture<List<PoolSource>> findSources(PoolType type, String server) {
        XmlElement source = XmlParser.newElement("source");
        new PoolSource(server, "", "", List.of()).writeTo(source);
        return driver.call(new FindPoolSources(type.word(), server.isEmpty() ? null : source.toXml()))
                .thenApply(xml -> XmlParser.parseTrusted(xml).children("source").stream()
                        .map(PoolSource::of)
                        .toList());
    }

    public CompletableFuture<Done> refresh(HostObject pool) {
        return driver.call(new PoolRefresh(ObjectCalls.POOLS.refTo(pool)));
    }

    /** Refreshes a pool. If libvirt refuses for any reason, the pool keeps its earlier list of volumes. */
    public CompletableFuture<Done> refreshIfPossible(PoolRef pool) {
        return Futures.orElse(driver.call(new PoolRefresh(pool)), refusal -> true, Done.DONE);
    }

    /** Refreshes a pool, and returns false if libvirt refuses because it is building a volume there. */
    public CompletableFuture<Boolean> refreshUnlessBuilding(PoolRef pool) {
        return Futures.orElse(
                driver.call(new PoolRefresh(pool)).thenApply(done -> true),
                refusal -> refusal.is(ErrorCode.INTERNAL_ERROR),
                false);
    }

    /** Creates the pool's folder or, with {@code format}, formats its devices if they are blank. */
    // ZFS takes no flag, and refuses a device in use by itself. Without the flag, an fs pool only gets its folder.
    public CompletableFuture<Done> build(HostObject pool, String type, boolean format) {
        return driver.call(new PoolBuild(
                ObjectCalls.POOLS.refTo(pool),
                format && Set.of("fs", "logical", "disk").contains(type) ? NO_OVERWRITE : 0));
    }

    /** Creates a pool's folder. A lost reply is ignored, since starting the pool shows whether the folder exists. */
    public CompletableFuture<Done> buildFolder(HostObject pool) {
        return build(pool, "dir", false)
                .exceptionallyCompose(failure -> ConnectionException.hidesOutcome(failure)
                        ? completedFuture(Done.DONE)
                        : CompletableFuture.failedFuture(failure));
    }
}
