package org.virtloom.connection.api.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotRecord;
import org.virtloom.model.xml.XmlParser;

/** A revert to an external snapshot, with what libvirt leaves undone before and after it. */
record ExternalRevert(Driver driver, Domain domain, Snapshot target) {
    CompletableFuture<Done> run(SnapshotAdvice advice, SnapshotRevert call) {
        SnapshotRecords records = new SnapshotRecords(driver, domain);
        return records.prepareExternalRevert(advice, target)
                .thenCompose(prepared -> new Checkpoints(driver).markForRevert(domain))
                .thenCompose(marked -> new Editing(driver).read(domain, true))
                .thenCompose(before -> driver.call(call)
                        .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof LibvirtException
                                ? Futures.undoing(failedFuture(failure), () -> leaveFrozenImages(before))
                                : failedFuture(failure)))
                .thenCompose(reverted -> records.read(target).thenCompose(this::restoreMedia));
    }

    // A revert that fails halfway leaves the machine on the frozen images, which it would ruin by running.
    private CompletableFuture<?> leaveFrozenImages(Documents before) {
        return new Snapshots(driver).advice(domain).thenCompose(now -> {
            if (target.disks().stream().noneMatch(disk -> disk.image().equals(now.activeImage(disk.target())))) {
                return completedFuture(Done.DONE);
            }
            CompletableFuture<Done> stopped =
                    now.isActive() ? driver.call(new DomainDestroy(Refs.to(domain))) : completedFuture(Done.DONE);
            return stopped.thenCompose(off -> before.saved().map(this::define).orElseGet(() -> completedFuture(off)));
        });
    }

    // libvirt puts overlays on CDs too. A running guest keeps its own, since it would notice a change of medium.
    private CompletableFuture<Done> restoreMedia(SnapshotRecord record) {
        return new Editing(driver)
                .read(domain, true)
                .thenCompose(now -> now.saved()
                        .map(XmlParser::parseTrusted)
                        .filter(record::restoreMediaIn)
                        .map(xml -> define(xml.toXml()))
                        .orElseGet(() -> completedFuture(Done.DONE)));
    }

    private CompletableFuture<Done> define(String xml) {
        return driver.call(new DomainDefine(xml, 0)).thenApply(ref -> Done.DONE);
    }
}
