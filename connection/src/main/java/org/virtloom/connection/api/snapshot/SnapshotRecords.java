package org.virtloom.connection.api.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Changes libvirt's records of one domain's snapshots. No image is touched. */
public record SnapshotRecords(Driver driver, Domain domain) {
    SnapshotRef ref(Snapshot snapshot) {
        return new SnapshotRef(snapshot.name(), Refs.to(domain));
    }

    /** The daemon's own document, with its passwords, so that all in it survives a change. */
    CompletableFuture<SnapshotRecord> read(Snapshot snapshot) {
        return driver.call(new SnapshotGetXml(ref(snapshot), Flags.Xml.SECURE))
                .thenApply(xml -> new SnapshotRecord(XmlParser.parseTrusted(xml)));
    }

    // The current snapshot stays current without the flag. With it, libvirt forgets the overlays of the last revert.
    CompletableFuture<Done> change(Snapshot snapshot, Consumer<SnapshotRecord> change) {
        return change(snapshot, change, 0);
    }

    CompletableFuture<Done> markBroken(List<Snapshot> snapshots) {
        return changeAll(snapshots.stream().filter(each -> !each.markedBroken()), SnapshotRecord::markBroken);
    }

    /** Does work that ruins snapshots. They are marked first, and stay so unless libvirt refuses the work. */
    public CompletableFuture<Done> ruining(List<Snapshot> ruined, Supplier<CompletableFuture<Done>> work) {
        return ruining(ruined, work, refusal -> true);
    }

    /** {@code harmless} tells the refusals that came before anything was written. */
    public CompletableFuture<Done> ruining(
            List<Snapshot> ruined, Supplier<CompletableFuture<Done>> work, Predicate<LibvirtException> harmless) {
        return markBroken(ruined)
                .thenCompose(marked -> work.get())
                .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof LibvirtException refused
                                && harmless.test(refused)
                        ? Futures.undoing(
                                failedFuture(failure), () -> changeAll(ruined.stream(), SnapshotRecord::removeMark))
                        : failedFuture(failure));
    }

    /** Makes the current snapshot's record name the overlays that the next external revert may remove. */
    CompletableFuture<Done> correctOverlays(SnapshotAdvice advice) {
        return changeAll(
                advice.tree().current().stream()
                        .filter(current -> advice.revertsExternal()
                                && !advice.overlayCorrections(current).isEmpty()),
                record -> record.setLastOverlays(advice.overlayCorrections(Snapshot.of(record.xml()))));
    }

    /** Without a current snapshot, an external revert crashes the daemon. The target then takes that place. */
    CompletableFuture<Done> prepareExternalRevert(SnapshotAdvice advice, Snapshot target) {
        return advice.tree().current().isPresent()
                ? correctOverlays(advice)
                : change(
                        target,
                        record -> record.setLastOverlays(advice.overlayCorrections(target)),
                        SnapshotFlags.CREATE_CURRENT);
    }

    /**
     * Before a merge, libvirt looks for the backing file of each disk of these snapshots. Version 11.3 crashes if the
     * record does not list it, and the chain is long or the drive empty.
     */
    CompletableFuture<Done> listBackings(List<Snapshot> snapshots) {
        return Futures.all(snapshots.stream().map(this::read).toList())
                .thenCompose(records -> backingsOf(records.stream()
                        .flatMap(record -> record.imagesWithUnlistedBacking().stream())
                        .collect(Collectors.toSet())))
                .thenCompose(backings -> changeAll(snapshots.stream(), record -> record.listBackings(backings)));
    }

    private CompletableFuture<Map<String, Disks.Image>> backingsOf(Set<String> images) {
        Map<String, Disks.Image> backings = new ConcurrentHashMap<>();
        if (images.isEmpty()) {
            return completedFuture(backings);
        }
        return new ImageSurvey(driver)
                .within(
                        images,
                        storage -> Futures.all(images.stream()
                                        .filter(image -> !storage.lacks(image))
                                        .map(image -> new DiskImages(driver)
                                                .behind(image)
                                                .thenAccept(behind -> {
                                                    // A wrong entry would outrank the header, so the pool's two answers
                                                    // must agree.
                                                    if (storage.volume(image)
                                                            .filter(found -> found.backing()
                                                                            .isEmpty()
                                                                    == behind.isEmpty())
                                                            .isEmpty()) {
                                                        throw new ExplainedException(
                                                                Text.of("snapshots.refused.unreadImage", image),
                                                                storage.whyUnreadable(image)
                                                                        .orElse(Text.NONE)
                                                                        .toString());
                                                    }
                                                    behind.stream()
                                                            .limit(1)
                                                            .forEach(backing -> backings.put(image, backing));
                                                }))
                                        .toList())
                                .thenApply(all -> backings));
    }

    private CompletableFuture<Done> changeAll(Stream<Snapshot> snapshots, Consumer<SnapshotRecord> change) {
        return Futures.all(snapshots.map(each -> change(each, change)).toList()).thenApply(all -> Done.DONE);
    }

    private CompletableFuture<Done> change(Snapshot snapshot, Consumer<SnapshotRecord> change, int flags) {
        return read(snapshot)
                .thenCompose(record -> {
                    change.accept(record);
                    return driver.call(new SnapshotCreate(
                            Refs.to(domain), record.xml().toXml(), SnapshotFlags.CREATE_REDEFINE | flags));
                })
                .thenApply(ref -> Done.DONE);
    }
}
