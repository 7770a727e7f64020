package org.virtloom.connection.api.domain;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.LinkedHashMap;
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
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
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
    private static final int MOST_ASKED_SINGLY = 2;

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

    /** The backing images of an image in a pool, for XML that does not list them. */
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

    /** Reads the sizes, chains and errors of disks. {@code chains} has the images that the XML lists, by target. */
    public CompletableFuture<Map<String, DiskFacts>> facts(Domain domain, Map<String, List<Disks.Image>> chains) {
        CompletableFuture<Map<String, DiskError>> errors = domain.state().isActive()
                ? Futures.orElse(errors(domain), refusal -> true, Map.of())
                : completedFuture(Map.of());
        Map<String, List<Disks.Image>> filled = new LinkedHashMap<>(chains);
        filled.values().removeIf(List::isEmpty);
        CompletableFuture<Map<String, ImageSize>> sizes = sizes(domain, List.copyOf(filled.keySet()));
        Map<String, CompletableFuture<List<Disks.Image>>> behind = new HashMap<>();
        // Only a running domain's document lists the whole chain.
        filled.forEach((target, known) -> behind.put(
                target,
                domain.state().isActive()
                        ? completedFuture(List.of())
                        : behind(known.get(known.size() - 1).source())));
        return CompletableFuture.allOf(errors, sizes, Futures.all(List.copyOf(behind.values())))
                .thenApply(all -> filled.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                disk -> new DiskFacts(
                                        Optional.ofNullable(sizes.join().get(disk.getKey())),
                                        Stream.concat(
                                                        disk.getValue().stream(),
                                                        requireNonNull(behind.get(disk.getKey())).join().stream())
                                                .toList(),
                                        Optional.ofNullable(errors.join().get(disk.getKey()))))));
    }

    private CompletableFuture<Map<String, ImageSize>> sizes(Domain domain, List<String> targets) {
        Map<String, ImageSize> sizes = new ConcurrentHashMap<>();
        // The bulk call would block on a hung guest, while the calls for single disks are refused at once.
        boolean inBulk =
                targets.size() > MOST_ASKED_SINGLY && !driver.hungGuests().contains(domain.uuid());
        CompletableFuture<Map<String, ImageSize>> together = inBulk ? sizesTogether(domain) : completedFuture(Map.of());
        // Read one disk at a time, so that the connection has room for the user's slow calls.
        return together.thenAccept(sizes::putAll)
                .thenCompose(read -> Futures.atMost(
                        1,
                        targets.stream()
                                .filter(target -> !sizes.containsKey(target))
                                .toList(),
                        target -> Futures.orElse(
                                size(domain, target).thenApply(size -> sizes.put(target, size) == null),
                                refusal -> true,
                                false)))
                .thenApply(all -> sizes);
    }

    // For a running disk, "allocation" is only the highest offset that was written since it was opened.
    private CompletableFuture<Map<String, ImageSize>> sizesTogether(Domain domain) {
        String used = domain.state().isActive() ? "physical" : "allocation";
        return Futures.orElse(
                        driver.call(new GetAllDomainStats(List.of(Refs.to(domain)), Flags.Stats.BLOCK, 0)),
                        refusal -> true,
                        List.<DomainStats>of())
                .thenApply(all -> {
                    Map<String, ImageSize> sizes = new HashMap<>();
                    for (TypedParams stats :
                            all.stream().map(DomainStats::params).toList()) {
                        for (long index = 0; index < stats.whole("block.count").orElse(0); index++) {
                            String prefix = "block." + index + ".";
                            if (stats.has(prefix + "capacity") && stats.has(prefix + used)) {
                                sizes.put(
                                        stats.text(prefix + "name").orElse(""),
                                        new ImageSize(
                                                stats.whole(prefix + "capacity").orElse(0),
                                                stats.whole(prefix + used).orElse(0)));
                            }
                        }
                    }
                    return sizes;
                });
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
