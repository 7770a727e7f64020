package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DiskErrorCode;
import org.virtloom.connection.calls.DomainBlockResize;
import org.virtloom.connection.calls.DomainGetBlockInfo;
import org.virtloom.connection.calls.DomainGetDiskErrors;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookup;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A domain's disks as images: their sizes, backing chains and errors, and growing them. */
public record DiskImages(Driver driver) {

    private static final int ERROR_NO_SPACE = 2;
    private static final int LONGEST_CHAIN = 200;

    public CompletableFuture<ImageSize> size(Domain domain, String target) {
        return driver.call(new DomainGetBlockInfo(Refs.to(domain), target))
                .thenApply(info -> new ImageSize(info.capacity(), info.allocation()));
    }

    /** The disks whose last request failed, by target. */
    public CompletableFuture<Map<String, DiskError>> errors(Domain domain) {
        return driver.call(new DomainGetDiskErrors(Refs.to(domain)))
                .thenApply(errors -> errors.stream()
                        .filter(error -> error.code() != 0)
                        .collect(Collectors.toMap(
                                DiskErrorCode::disk,
                                error -> error.code() == ERROR_NO_SPACE ? DiskError.NO_SPACE : DiskError.UNSPECIFIED,
                                (first, second) -> first,
                                TreeMap::new)));
    }

    /** The images behind one that lies in a pool, for documents that do not list them. */
    public CompletableFuture<List<Disks.Image>> behind(String path) {
        return behind(path, LONGEST_CHAIN);
    }

    /** Empty if no pool has the file. */
    public CompletableFuture<Optional<Volume>> volumeAt(String path) {
        return Futures.orElse(
                driver.call(new VolumeLookupByPath(path))
                        .thenCompose(ref ->
                                document(ref).thenApply(xml -> Optional.of(Volume.of(ref.pool(), ref.key(), xml)))),
                refusal -> true,
                Optional.empty());
    }

    /** The size is read again first, since libvirt would shrink a running domain's disk without a word. */
    public CompletableFuture<Done> grow(Domain domain, DomainOutline.Disk disk, String pool, long bytes) {
        CompletableFuture<DomainRef> now = driver.call(new DomainLookup(domain.uuid()));
        return size(domain, disk.target())
                .thenCompose(size -> now.thenCompose(ref -> {
                    if (bytes < size.capacity()) {
                        throw new ExplainedException(Text.of("edit.noShrink", Gibibytes.of(size.capacity())), "");
                    }
                    if (ref.id() >= 0) {
                        return driver.call(new DomainBlockResize(ref, disk.target(), bytes));
                    }
                    CompletableFuture<VolumeRef> volume = pool.isEmpty()
                            ? driver.call(new VolumeLookupByPath(disk.source()))
                            : byName(pool, disk.source());
                    return Futures.recover(
                                    volume,
                                    refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                                    () -> failedFuture(new ExplainedException(Text.of("disks.notInPool"), "")))
                            .thenCompose(found -> driver.call(new VolumeResize(found, bytes)));
                }));
    }

    private CompletableFuture<List<Disks.Image>> behind(String path, int levelsLeft) {
        CompletableFuture<List<Disks.Image>> chain = driver.call(new VolumeLookupByPath(path))
                .thenCompose(this::document)
                .thenCompose(xml -> {
                    Disks.Image next = new Disks.Image(
                            xml.childText("backingStore", "path").orElse(""),
                            new XmlPath("backingStore/format/@type").get(xml));
                    return next.source().isEmpty() || levelsLeft == 0
                            ? completedFuture(List.of())
                            : behind(next.source(), levelsLeft - 1)
                                    .thenApply(rest -> Stream.concat(Stream.of(next), rest.stream())
                                            .toList());
                });
        return Futures.orElse(chain, refusal -> true, List.of());
    }

    private CompletableFuture<VolumeRef> byName(String pool, String volume) {
        return driver.call(new PoolLookup(pool)).thenCompose(ref -> driver.call(new VolumeLookup(ref, volume)));
    }

    private CompletableFuture<XmlElement> document(VolumeRef volume) {
        return driver.call(new VolumeGetXml(volume)).thenApply(XmlParser::parseTrusted);
    }
}
