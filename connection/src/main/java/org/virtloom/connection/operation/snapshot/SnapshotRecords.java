package org.virtloom.connection.operation.snapshot;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * Changes libvirt's metadata of one machine's snapshots. No image is touched. A change is undone if its operation
 * fails.
 */
public record SnapshotRecords(Steps steps, Domain machine) {
    /** Reads the machine and its snapshots as they are now. */
    static SnapshotRules rules(Steps steps, Domain seen) {
        Domain now = steps.machine(seen);
        return new SnapshotRules(now, new Snapshots(steps.driver()).advice(now).join());
    }

    /** Stops with a blocker if the snapshot was deleted, or another snapshot now has its name. */
    static Snapshot still(SnapshotAdvice advice, Snapshot seen) {
        Snapshot now = advice.tree()
                .named(seen.name())
                .orElseThrow(() -> new BlockedException("snapshot-gone", Text.of("snapshots.refused.gone")));
        if (!now.isSameAs(seen)) {
            throw overtaken();
        }
        return now;
    }

    static BlockedException overtaken() {
        return new BlockedException("snapshots-changed", Text.of("snapshots.refused.overtaken"));
    }

    public static Text nowBroken(List<Snapshot> ruined) {
        return ruined.isEmpty()
                ? Text.NONE
                : Text.of(
                        "snapshots.nowBroken",
                        Listing.of(ruined.stream().map(Snapshot::name).toList()));
    }

    /**
     * Runs work that breaks snapshots. They are marked as broken first, and stay marked unless libvirt refuses the work
     * with a {@code harmless} error. After a lost reply, interrupted work cannot be told from work that never began.
     */
    public void ruining(List<Snapshot> ruined, Runnable work, Predicate<LibvirtException> harmless) {
        ruined.forEach(each -> change(each, SnapshotRecord::markBroken));
        try {
            work.run();
        } catch (RuntimeException failure) {
            if (!ruined.isEmpty()
                    && !(Futures.unwrap(failure) instanceof LibvirtException refused && harmless.test(refused))) {
                steps.keepAlso(nowBroken(ruined));
            }
            throw failure;
        }
    }

    SnapshotAdvice advice() {
        return new Snapshots(steps.driver()).advice(machine).join();
    }

    SnapshotRef ref(Snapshot snapshot) {
        return new SnapshotRef(snapshot.name(), Refs.to(machine));
    }

    /** Makes a call, and adds a plain explanation to its error. */
    <R> R call(Call<R> call) {
        return SnapshotRefusals.explained(machine, steps.driver().call(call)).join();
    }

    /** Reads the full XML, with passwords, so that nothing is lost when it is redefined. */
    SnapshotRecord read(Snapshot snapshot) {
        return new SnapshotRecord(XmlParser.parseTrusted(call(new SnapshotGetXml(ref(snapshot), Flags.Xml.SECURE))));
    }

    // The current snapshot stays current without the "current" flag. With it, libvirt forgets the overlays of the last
    // revert.
    void change(Snapshot snapshot, Consumer<SnapshotRecord> change) {
        SnapshotRecord record = read(snapshot);
        String before = record.xml().toXml();
        change.accept(record);
        if (!record.xml().toXml().equals(before)) {
            redefine(record.xml().toXml(), 0);
            steps.onFailure(snapshot.name(), () -> {
                // The read fails if the snapshot was deleted in the meantime, so that the undo does not recreate it.
                read(snapshot);
                redefine(before, 0);
            });
        }
    }

    /** Permanently marks the snapshots that are already broken, since the next change may hide the evidence. */
    void markBroken(SnapshotAdvice advice) {
        for (Snapshot broken : advice.broken()) {
            if (!broken.markedBroken()) {
                SnapshotRecord record = read(broken);
                record.markBroken();
                redefine(record.xml().toXml(), 0);
            }
        }
    }

    /** Corrects the overlays in the current snapshot's record, which the next external revert may delete. */
    void correctOverlays(SnapshotAdvice advice) {
        advice.tree()
                .current()
                .filter(current -> advice.revertsExternal()
                        && !advice.overlayCorrections(current).isEmpty())
                .ifPresent(current ->
                        change(current, record -> record.setLastOverlays(advice.overlayCorrections(current))));
    }

    /**
     * An external revert crashes the daemon if there is no current snapshot. In that case the target is made current.
     */
    void prepareExternalRevert(SnapshotAdvice advice, Snapshot target) {
        if (advice.tree().current().isPresent()) {
            correctOverlays(advice);
            return;
        }
        SnapshotRecord record = read(target);
        record.setLastOverlays(advice.overlayCorrections(target));
        redefine(record.xml().toXml(), SnapshotFlags.CREATE_CURRENT);
        steps.keepAlso(Text.of("snapshots.revert.madeCurrent", target.name()));
    }

    /**
     * Before a merge, libvirt looks for the backing file of each disk of these snapshots. Version 11.3 crashes if the
     * record does not list it, and the chain is long or the drive empty.
     */
    void listBackings(List<Snapshot> snapshots) {
        Set<String> images = snapshots.stream()
                .flatMap(each -> read(each).imagesWithUnlistedBacking().stream())
                .collect(Collectors.toSet());
        Map<String, Disks.Image> backings = new ConcurrentHashMap<>();
        if (!images.isEmpty()) {
            new ImageSurvey(steps.driver())
                    .within(
                            images,
                            storage -> Futures.all(images.stream()
                                    .filter(image -> !storage.lacks(image))
                                    .map(image -> backingOf(image, storage)
                                            .thenAccept(
                                                    found -> found.ifPresent(backing -> backings.put(image, backing))))
                                    .toList()))
                    .join();
        }
        snapshots.forEach(each -> change(each, record -> record.listBackings(backings)));
    }

    private CompletableFuture<Optional<Disks.Image>> backingOf(String image, StorageMap storage) {
        return new DiskImages(steps.driver()).behind(image).thenApply(behind -> {
            // A wrong entry in the record would override the image header, so both reads from the pool must agree.
            if (storage.volume(image)
                    .filter(found -> found.backing().isEmpty() == behind.isEmpty())
                    .isEmpty()) {
                throw new ExplainedException(
                        Text.of("snapshots.refused.unreadImage", image),
                        storage.whyUnreadable(image).orElse(Text.NONE).toString());
            }
            return behind.stream().findFirst();
        });
    }

    private void redefine(String xml, int flags) {
        call(new SnapshotCreate(Refs.to(machine), xml, SnapshotFlags.CREATE_REDEFINE | flags));
    }
}
