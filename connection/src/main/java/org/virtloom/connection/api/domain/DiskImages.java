package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DiskErrorCode;
import org.virtloom.connection.calls.DomainGetBlockInfo;
import org.virtloom.connection.calls.DomainGetDiskErrors;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A domain's disks as images: their sizes, backing chains and errors. */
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

    /** What only the host can say about these disks, which are given by target with the images that the document names. */
    public CompletableFuture<Map<String, DiskFacts>> facts(Domain domain, Map<String, List<Disks.Image>> chains) {
        CompletableFuture<Map<String, DiskError>> errors = domain.state().isActive()
                ? Futures.orElse(errors(domain), refusal -> true, Map.of())
                : completedFuture(Map.of());
        return errors.thenCompose(failing -> {
            Map<String, DiskFacts> facts = new ConcurrentHashMap<>();
            // One disk after another, which leaves the connection's slow lane to the user.
            CompletableFuture<?> work = completedFuture(Done.DONE);
            for (Map.Entry<String, List<Disks.Image>> disk : chains.entrySet()) {
                if (!disk.getValue().isEmpty()) {
                    Optional<DiskError> error = Optional.ofNullable(failing.get(disk.getKey()));
                    work = work.thenCompose(unused -> facts(domain, disk.getKey(), disk.getValue(), error))
                            .thenAccept(found -> facts.put(disk.getKey(), found));
                }
            }
            return work.thenApply(unused -> facts);
        });
    }

    private CompletableFuture<DiskFacts> facts(
            Domain domain, String target, List<Disks.Image> known, Optional<DiskError> error) {
        // Only a running domain's document lists the whole chain.
        CompletableFuture<List<Disks.Image>> behind = domain.state().isActive()
                ? completedFuture(List.of())
                : behind(known.get(known.size() - 1).source());
        return Futures.orElse(
                        size(domain, target).thenApply(Optional::of), refusal -> true, Optional.<ImageSize>empty())
                .thenCombine(
                        behind,
                        (size, rest) -> new DiskFacts(
                                size,
                                Stream.concat(known.stream(), rest.stream()).toList(),
                                error));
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

    private CompletableFuture<XmlElement> document(VolumeRef volume) {
        return driver.call(new VolumeGetXml(volume)).thenApply(XmlParser::parseTrusted);
    }
}
