package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolCreate;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookup;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.calls.VolumeWipe;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlParser;

/** The probes of the calls that make, change and delete volumes, and of those that a survey of them needs. */
final class VolumeProbes {
    private static final int ACTIVE = 2;

    private VolumeProbes() {}

    static void register(OutcomeProbes probes) {
        probes.comparing(VolumeCreate.class, (driver, call) -> making(driver, call.pool(), call.xml()));
        probes.comparing(VolumeClone.class, (driver, call) -> making(driver, call.pool(), call.xml()));
        probes.on(
                VolumeDelete.class,
                (driver, call) -> driver.call(new PoolLookup(call.volume().pool()))
                        .thenCompose(pool -> volume(driver, pool, call.volume().name()))
                        .thenApply(found -> Effect.madeIf(found.isEmpty())));
        probes.on(
                VolumeResize.class,
                (driver, call) -> driver.call(new VolumeGetXml(call.volume()))
                        .thenApply(xml -> Effect.madeIf(isResized(
                                Volume.of(call.volume().pool(), call.volume().key(), XmlParser.parseTrusted(xml))
                                        .size()
                                        .capacity(),
                                call))));
        // Without its stream, an upload writes nothing.
        probes.on(VolumeUpload.class, (driver, call) -> completedFuture(Effect.madeIf(false)));
        probes.on(
                PoolCreate.class,
                (driver, call) -> activePool(
                                driver,
                                XmlParser.parseTrusted(call.xml())
                                        .childText("name")
                                        .orElse(""))
                        .thenApply(Effect::madeIf));
        probes.on(
                PoolStop.class,
                (driver, call) ->
                        activePool(driver, call.pool().name()).thenApply(found -> Effect.madeIf(found.isEmpty())));
        probes.untraceable(VolumeWipe.class);
        probes.harmless(PoolRefresh.class, VolumeDownload.class);
    }

    // A pool may round a size up. The only flag in use is the one for shrinking.
    private static boolean isResized(long capacity, VolumeResize call) {
        return call.flags() == 0 ? capacity >= call.bytes() : capacity <= call.bytes();
    }

    // An existing file must never be mistaken for the new volume, since an undo would then delete it.
    private static CompletableFuture<OutcomeProbe<VolumeRef>> making(Driver driver, PoolRef pool, String xml) {
        String name = XmlParser.parseTrusted(xml).childText("name").orElse("");
        return isBuilding(driver, pool)
                .thenCompose(busy -> volume(driver, pool, name))
                .thenApply(before -> before.isPresent()
                        ? () -> completedFuture(new Effect.NotMade<>())
                        : () -> made(driver, pool, name));
    }

    // A volume is listed while it is still being written, and is removed again if that fails.
    private static CompletableFuture<Effect<VolumeRef>> made(Driver driver, PoolRef pool, String name) {
        return volume(driver, pool, name)
                .thenCompose(listed -> listed.isEmpty()
                        ? completedFuture(new Effect.NotMade<>())
                        : isBuilding(driver, pool)
                                .thenCompose(busy -> busy
                                        ? completedFuture(new Effect.UnderWay<>())
                                        : volume(driver, pool, name).thenApply(Effect::madeIf)));
    }

    /** Refreshes the pool, which libvirt refuses while it builds a volume there. */
    private static CompletableFuture<Boolean> isBuilding(Driver driver, PoolRef pool) {
        return new Pools(driver).refreshUnlessBuilding(pool).thenApply(refreshed -> !refreshed);
    }

    private static CompletableFuture<Optional<VolumeRef>> volume(Driver driver, PoolRef pool, String name) {
        return OutcomeProbes.ifThere(driver.call(new VolumeLookup(pool, name)), ErrorCode.NO_STORAGE_VOL);
    }

    private static CompletableFuture<Optional<PoolRef>> activePool(Driver driver, String name) {
        return driver.call(new ListPools(ACTIVE))
                .thenApply(pools ->
                        pools.stream().filter(pool -> pool.name().equals(name)).findFirst());
    }
}
