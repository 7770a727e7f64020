package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayOutputStream;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookup;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** The volumes of pools. */
public record Volumes(Driver driver) {
    /** Lists volumes in one round trip. They have only their names, and their keys in place of their paths. */
    public CompletableFuture<List<Volume>> list(PoolDetails pool) {
        return driver.call(new ListVolumes(ObjectCalls.POOLS.refTo(pool.object())))
                .thenApplyAsync(refs -> refs.stream()
                        .map(ref -> new Volume(ref.pool(), ref.name(), ref.key(), "", new ImageSize(0, 0), "", ""))
                        .sorted(Comparator.comparing(Volume::name, NaturalOrder::compare))
                        .toList());
    }

    /** Reads the details of listed volumes at background priority. A volume that cannot be read is left out. */
    public CompletableFuture<List<Volume>> describe(List<Volume> listed) {
        return present(listed.stream()
                .map(volume -> read(new VolumeRef(volume.pool(), volume.name(), volume.path()), Priority.BACKGROUND)));
    }

    public CompletableFuture<Volume> describe(String pool, String name) {
        return lookUp(pool, name).thenCompose(ref -> read(ref, Priority.USER));
    }

    /**
     * Who uses these volumes, as far as the pools know. Unlike an {@link ImageSurvey} it creates no temporary pools, so
     * it is good only for display.
     */
    public CompletableFuture<StorageMap> usage(List<Volume> volumes) {
        CompletableFuture<List<Pool>> pools = new HostChoices(driver).pools();
        return new ImageUses(driver)
                .asKnown(Optional.empty(), Set.of())
                .thenCompose(
                        uses -> pools.thenComposeAsync(known -> followChains(uses, known, volumes, new HashSet<>())));
    }

    /**
     * A full copy that needs no backing image, except in Ceph. It may take long, so give it a connection of its own.
     */
    public CompletableFuture<Volume> copy(Volume original, Pool into, String name) {
        return pool(original.pool())
                .thenCompose(from -> {
                    if (!into.canCloneFrom(from)) {
                        throw new ExplainedException(Text.of("storage.cannotCloneInto", from.name(), into.name()), "");
                    }
                    return lookUp(original.pool(), original.name());
                })
                .thenCompose(ref -> read(ref, Priority.USER).thenCompose(now -> {
                    String xml = new NewVolume(
                                    into.name(),
                                    name,
                                    now.size().capacity(),
                                    into.holdsFiles() ? formatOfCopy(now) : "")
                            .toXml();
                    return driver.call(new PoolLookup(into.name()))
                            .thenCompose(pool -> driver.call(new VolumeClone(pool, xml, ref)));
                }))
                .thenCompose(ref -> read(ref, Priority.USER));
    }

    public CompletableFuture<VolumeRef> lookUp(String pool, String name) {
        return driver.call(new PoolLookup(pool)).thenCompose(ref -> driver.call(new VolumeLookup(ref, name)));
    }

    /** A volume's first bytes; none if libvirt refuses them. */
    public CompletableFuture<byte[]> head(Volume volume, int length) {
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        return Futures.orElse(
                lookUp(volume.pool(), volume.name())
                        .thenCompose(ref -> driver.openStream(new VolumeDownload(ref, 0, length, 0), head::writeBytes))
                        .thenCompose(DataStream::ended)
                        .thenApply(done -> head.toByteArray()),
                refusal -> true,
                new byte[0]);
    }

    public CompletableFuture<Pool> pool(String name) {
        return driver.call(new PoolLookup(name))
                .thenCompose(ref -> driver.call(new PoolGetXml(ref, 0)))
                .thenApply(xml -> Pool.of(XmlParser.parseTrusted(xml)));
    }

    private static String formatOfCopy(Volume original) {
        return Set.of("", "iso", "unknown", "none").contains(original.format()) ? "raw" : original.format();
    }

    private CompletableFuture<StorageMap> followChains(
            List<ImageUse> uses, List<Pool> pools, List<Volume> known, Set<String> tried) {
        StorageMap seen = new StorageMap(uses, known, List.of(), Map.of(), pools, Map.of());
        List<String> next = seen.looseEnds().stream().filter(tried::add).toList();
        return next.isEmpty()
                ? completedFuture(seen)
                : present(next.stream()
                                .map(path -> driver.call(new VolumeLookupByPath(path), Priority.BACKGROUND)
                                        .thenCompose(ref -> read(ref, Priority.BACKGROUND))))
                        .thenComposeAsync(more -> followChains(
                                uses,
                                pools,
                                Stream.concat(known.stream(), more.stream()).toList(),
                                tried));
    }

    private CompletableFuture<Volume> read(VolumeRef ref, Priority priority) {
        return driver.call(new VolumeGetXml(ref), priority)
                .thenApplyAsync(
                        xml -> Volume.of(ref.pool(), ref.key(), XmlParser.parseTrusted(xml)), HostDocuments.PARSER);
    }

    private static CompletableFuture<List<Volume>> present(Stream<CompletableFuture<Volume>> reads) {
        return Futures.all(reads.map(read ->
                                Futures.orElse(read.thenApply(Optional::of), refusal -> true, Optional.<Volume>empty()))
                        .toList())
                .thenApply(found -> found.stream().flatMap(Optional::stream).toList());
    }
}
