package org.virtloom.connection.api.storage;

import java.util.List;
import java.util.concurrent.CompletableFuture;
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

/** Reads which images domains and their snapshots name. Parsing stays off the driver's thread: there may be thousands. */
public record ImageUses(Driver driver) {
    public CompletableFuture<List<ImageUse>> all() {
        return driver.call(new ListDomains(Flags.Listing.ALL))
                .thenCompose(refs -> joined(refs.stream().map(this::of)));
    }

    public CompletableFuture<List<ImageUse>> of(DomainRef ref) {
        // A running domain's saved configuration can name other disks than it runs with.
        Stream<CompletableFuture<List<ImageUse>>> documents = (ref.id() < 0
                        ? Stream.of(0)
                        : Stream.of(0, Flags.Xml.INACTIVE))
                .map(flags -> driver.call(new DomainGetXml(ref, flags), Priority.BACKGROUND)
                        .thenApplyAsync(xml -> ImageUse.inDomain(ref.uuid(), ref.name(), XmlParser.parseTrusted(xml))));
        CompletableFuture<List<ImageUse>> own = Futures.recover(
                joined(documents), refusal -> refusal.is(ErrorCode.OPERATION_TIMEOUT), () -> ofHung(ref));
        return Futures.orElse(
                joined(Stream.of(own, ofSnapshots(ref))), refusal -> refusal.is(ErrorCode.NO_DOMAIN), List.of());
    }

    /** The images that a domain runs on. Unlike its XML, libvirt tells these while the domain hangs. */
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

    // A machine that hangs must not lock all others, so the rest of its configuration counts as a doubt.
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
