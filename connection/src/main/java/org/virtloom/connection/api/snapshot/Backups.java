package org.virtloom.connection.api.snapshot;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainBackupGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Begins push backups, and reads what they write. */
public record Backups(Driver driver) {
    public static Set<String> filesIn(String backupXml) {
        return XmlParser.parseTrusted(backupXml).child("disks").stream()
                .flatMap(disks -> disks.children("disk").stream())
                .flatMap(disk -> disk.childAttribute("target", "file").stream())
                .collect(Collectors.toSet());
    }

    /** The plan's files must exist. If libvirt created an incremental file, its backing file would be the live disk. */
    public CompletableFuture<Done> begin(Domain domain, BackupPlan plan) {
        return driver.call(new DomainBackupBegin(
                        Refs.to(domain),
                        plan.backupXml(),
                        plan.checkpointXml().orElse(null),
                        JobFlags.BACKUP_REUSE_EXTERNAL))
                .exceptionallyCompose(
                        failure -> CompletableFuture.failedFuture(explained(Futures.unwrap(failure), plan)));
    }

    /** Whether a backup is running. This needs no reply from QEMU, which a backup can keep busy. */
    public CompletableFuture<Boolean> isRunning(Domain domain) {
        return Futures.orElse(
                driver.call(new DomainBackupGetXml(Refs.to(domain))).thenApply(xml -> true),
                refusal -> refusal.isUnsupported() || refusal.is(ErrorCode.NO_BACKUP, ErrorCode.OPERATION_INVALID),
                false);
    }

    /** Empty when no backup is running. */
    public CompletableFuture<Set<String>> filesBeingWritten(DomainRef domain) {
        return Futures.orElse(
                driver.call(new DomainBackupGetXml(domain)).thenApply(Backups::filesIn), refusal -> true, Set.of());
    }

    /** Returns those of the files that exist on the host. */
    public CompletableFuture<List<String>> present(Collection<String> files) {
        return new ImageSurvey(driver)
                .look(Set.copyOf(files))
                .thenApply(storage -> files.stream()
                        .filter(file -> storage.volume(file).isPresent())
                        .toList());
    }

    // Most of these share one error code, so only libvirt's message distinguishes them. Messages in other languages are
    // shown unchanged.
    private static Throwable explained(Throwable failure, BackupPlan plan) {
        if (!(failure instanceof LibvirtException refused)) {
            return failure;
        }
        String said = refused.getMessage();
        Text cause;
        if (refused.is(ErrorCode.BLOCK_COPY_ACTIVE) || said.contains("block job") || said.contains("blockjob")) {
            cause = Text.of("backups.refused.blockJob");
        } else if (refused.is(ErrorCode.CHECKPOINT_INCONSISTENT) || said.contains("missing or broken bitmap")) {
            cause = Text.of("backups.refused.bitmap");
        } else if (said.contains("Permission denied")) {
            cause = Text.of("backups.refused.folder", plan.folder());
        } else if (said.contains("inactive domain")) {
            cause = Text.of("backups.stopped");
        } else if (refused.is(ErrorCode.NO_SUPPORT) || said.contains("backup is not supported")) {
            cause = Text.of("backups.unsupported.text");
        } else {
            return failure;
        }
        return new ExplainedException(cause, Failures.of(refused).detail());
    }
}
