package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.xml.XmlParser;

/**
 * Reads which images domains and their snapshots name. Parsing stays off the driver's thread: there may be thousands.
 */
public record ImageUses(Driver driver) {
    /** Up to this many machines are read in about one round trip. */
    public static final int MANY_MACHINES = 200;

    // Queued calls cannot be withdrawn, so the queue is limited in case the survey is cancelled.
    static final int MOST_QUEUED = 4096;
    // Thousands of machines can use one ISO, and a single confirmed user is enough to protect it.
    private static final int MOST_CONFIRMED = 50;

    /** Reads every machine. */
    public CompletableFuture<List<ImageUse>> all() {
        return allBut(Map.of());
    }

    /**
     * The same, but if the result is {@linkplain Driver#knownImages only for display}, known machines are not read
     * again. Exceptions are the subject, and machines last seen with one of its images or one of {@code images}.
     */
    public CompletableFuture<List<ImageUse>> asKnown(Optional<UUID> subject, Set<String> images) {
        Map<UUID, List<ImageUse>> known = new HashMap<>(driver.knownImages().orElse(Map.of()));
        Set<String> concerned = new HashSet<>(images);
        subject.map(known::remove).ifPresent(own -> own.forEach(use -> concerned.addAll(use.chain())));
        known.values().stream()
                .flatMap(List::stream)
                .filter(use -> use.chain().stream().anyMatch(concerned::contains))
                .map(ImageUse::domain)
                .distinct()
                .limit(MOST_CONFIRMED)
                .toList()
                .forEach(known::remove);
        return allBut(known);
    }

    public CompletableFuture<List<ImageUse>> of(DomainRef ref) {
        return unlessGone(Stream.of(ofDocuments(ref), ofSnapshots(ref)));
    }

    private CompletableFuture<List<ImageUse>> allBut(Map<UUID, List<ImageUse>> known) {
        CompletableFuture<List<DomainRef>> all = driver.call(new ListDomains(Flags.Listing.ALL));
        return Futures.recover(driver.call(new ListDomains(Flags.Listing.HAS_SNAPSHOT)), refusal -> true, () -> all)
                .thenApply(refs -> refs.stream().map(DomainRef::uuid).collect(Collectors.toSet()))
                .thenCompose(withSnapshots -> all.thenComposeAsync(refs -> Futures.atMost(
                        MOST_QUEUED,
                        refs,
                        ref -> unlessGone(Stream.of(
                                known.containsKey(ref.uuid())
                                        ? completedFuture(known.get(ref.uuid()))
                                        : ofDocuments(ref),
                                withSnapshots.contains(ref.uuid()) ? ofSnapshots(ref) : completedFuture(List.of()))))))
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }

    private CompletableFuture<List<ImageUse>> ofDocuments(DomainRef ref) {
        // A running domain's persistent XML can name other disks than its live XML.
        Stream<CompletableFuture<List<ImageUse>>> documents = (ref.id() < 0
                        ? Stream.of(0)
                        : Stream.of(0, Flags.Xml.INACTIVE))
                .map(flags -> driver.call(new DomainGetXml(ref, flags), Priority.BACKGROUND)
                        .thenApplyAsync(xml -> ImageUse.inDomain(ref.uuid(), ref.name(), XmlParser.parseTrusted(xml))));
        return Futures.recover(
                joined(documents), refusal -> refusal.is(ErrorCode.OPERATION_TIMEOUT), () -> ofHung(ref));
    }

    private static CompletableFuture<List<ImageUse>> unlessGone(Stream<CompletableFuture<List<ImageUse>>> parts) {
        return Futures.orElse(joined(parts), refusal -> refusal.is(ErrorCode.NO_DOMAIN), List.of());
    }

    /** The images that a running domain uses. libvirt reports these even while the domain hangs, unlike its XML. */
    public CompletableFuture<List<String>> imagesRunOn(DomainRef ref) {
        return driver.call(new GetAllDomainStats(
                        List.of(ref), Flags.Stats.BLOCK, Flags.Stats.NO_WAIT | BlockFlags.STATS_OF_BACKING_IMAGES))
                .thenApply(all -> all.stream()
                        .map(DomainStats::params)
                        .flatMap(stats -> stats.values().keySet().stream()
                                .filter(name -> name.endsWith(".path"))
                                .flatMap(name -> stats.text(name).stream()))
                        .toList());
    }

    // A hung machine must not block work on all others, so its unread configuration only causes a warning.
    private CompletableFuture<List<ImageUse>> ofHung(DomainRef ref) {
        return imagesRunOn(ref)
                .thenApply(images -> Stream.concat(images.stream(), Stream.of(ImageUse.UNKNOWN))
                        .map(image -> new ImageUse(ref.uuid(), ref.name(), "", List.of(image), true, false))
                        .toList());
    }

    private CompletableFuture<List<ImageUse>> ofSnapshots(DomainRef ref) {
        return Futures.orElse(
                        driver.call(new ListSnapshots(ref), Priority.BACKGROUND),
                        LibvirtException::isUnsupported,
                        List.<SnapshotRef>of())
                .thenCompose(snapshots -> joined(snapshots.stream()
                        .map(snapshot -> Futures.orElse(
                                driver.call(new SnapshotGetXml(snapshot, 0), Priority.BACKGROUND)
                                        .thenApplyAsync(xml -> ImageUse.inSnapshot(
                                                ref.uuid(), ref.name(), XmlParser.parseTrusted(xml))),
                                refusal -> refusal.is(ErrorCode.NO_SNAPSHOT),
                                List.<ImageUse>of()))));
    }

    private static CompletableFuture<List<ImageUse>> joined(Stream<CompletableFuture<List<ImageUse>>> parts) {
        return Futures.all(parts.toList())
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }
}
