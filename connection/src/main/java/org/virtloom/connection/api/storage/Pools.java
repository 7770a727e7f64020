package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.api.ObjectStates;
import org.virtloom.connection.calls.FindPoolSources;
import org.virtloom.connection.calls.GetPoolCapabilities;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolDelete;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolLifecycleEvent;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.PoolRefreshEvent;
import org.virtloom.connection.calls.PoolSetAutostart;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Storage pools. */
public record Pools(Driver driver) {
    private static final int NO_OVERWRITE = 4;
    private static final int SAVED_XML = 1;

    public CompletableFuture<List<PoolDetails>> list() {
        return ObjectStates.<PoolRef, PoolDetails>list(
                        driver,
                        ListPools::new,
                        pool -> new PoolGetXml(pool, 0),
                        (pool, standing, xml) -> PoolDetails.of(pool.uuid(), standing, xml))
                .thenApply(pools -> pools.stream()
                        .filter(details -> !details.pool().isTemporary())
                        .sorted(Comparator.comparing(PoolDetails::name, NaturalOrder::compare))
                        .toList());
    }

    /** Tells of every change to a pool, for as long as the connection lasts. */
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

    /** All of them when the host cannot say. */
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

    /** Defines and starts a pool. One that cannot start is forgotten again, so that its name stays free. */
    public CompletableFuture<Done> create(NewPool wanted, boolean format, boolean autostart) {
        return driver.call(new PoolDefine(wanted.toXml())).thenCompose(pool -> {
            CompletableFuture<Done> built = format || wanted.type().hasFolder()
                    ? build(pool, wanted.type().word(), format)
                    : completedFuture(Done.DONE);
            return Futures.undoing(
                            built.thenCompose(done -> driver.call(new PoolStart(pool))),
                            () -> driver.call(new PoolUndefine(pool)))
                    .thenCompose(done -> driver.call(new PoolSetAutostart(pool, autostart)));
        });
    }

    public CompletableFuture<PoolRef> define(String xml) {
        return driver.call(new PoolDefine(xml));
    }

    /** Makes the pool's folder, or formats its devices if they are blank. */
    public CompletableFuture<Done> build(PoolDetails pool) {
        return build(ref(pool), pool.pool().type(), true);
    }

    public CompletableFuture<Done> start(PoolDetails pool) {
        return driver.call(new PoolStart(ref(pool)));
    }

    public CompletableFuture<Done> stop(PoolDetails pool) {
        return driver.call(new PoolStop(ref(pool)));
    }

    public CompletableFuture<Done> refresh(PoolDetails pool) {
        return driver.call(new PoolRefresh(ref(pool)));
    }

    public CompletableFuture<Done> setAutostart(PoolDetails pool, boolean on) {
        return driver.call(new PoolSetAutostart(ref(pool), on));
    }

    /** Forgets a pool. With {@code storageToo} its folder or volume group goes as well, but only while that is empty. */
    public CompletableFuture<Done> delete(PoolDetails pool, boolean storageToo) {
        CompletableFuture<Done> work = storageToo ? requireEmpty(pool) : completedFuture(Done.DONE);
        if (pool.standing().active()) {
            work = work.thenCompose(done -> stop(pool));
        }
        if (storageToo) {
            work = work.thenCompose(done -> driver.call(new PoolDelete(ref(pool))));
        }
        return pool.standing().persistent() ? work.thenCompose(done -> driver.call(new PoolUndefine(ref(pool)))) : work;
    }

    public static HostDocuments.Document document(PoolDetails pool) {
        return new HostDocuments.Document(new PoolGetXml(ref(pool), SAVED_XML), PoolDefine::new);
    }

    static PoolRef ref(PoolDetails pool) {
        return new PoolRef(pool.name(), pool.uuid());
    }

    // libvirt removes a volume group with all that is in it.
    private CompletableFuture<Done> requireEmpty(PoolDetails pool) {
        return refresh(pool)
                .thenCompose(done -> driver.call(new ListVolumes(ref(pool))))
                .thenApply(volumes -> {
                    if (!volumes.isEmpty()) {
                        throw new ExplainedException(
                                Text.of(
                                        "storage.notEmpty",
                                        Listing.of(volumes.stream()
                                                .map(VolumeRef::name)
                                                .toList())),
                                "");
                    }
                    return Done.DONE;
                });
    }

    // ZFS takes no flag, and refuses a device in use by itself. Without the flag, an fs pool only gets its folder.
    private CompletableFuture<Done> build(PoolRef pool, String type, boolean format) {
        return driver.call(
                new PoolBuild(pool, format && Set.of("fs", "logical", "disk").contains(type) ? NO_OVERWRITE : 0));
    }
}
