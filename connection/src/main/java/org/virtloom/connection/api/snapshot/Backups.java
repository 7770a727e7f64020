package org.virtloom.connection.api.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainBackupGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Starts push backups, and puts their checkpoints right when they have ended. */
public record Backups(Driver driver) {
    /** A backup that has begun: its files, and the checkpoint that waits for its outcome. */
    public record Started(List<String> files, Optional<String> checkpoint) {}

    /** What became of a backup's checkpoint. */
    public enum Fate {
        NONE,
        CONFIRMED,
        DELETED,
        MARKED_FAILED,
        UNCONFIRMED
    }

    /** What a backup left behind: its checkpoint, and those of its files that exist. */
    public record Aftermath(Fate checkpoint, List<String> files) {}

    /** Replaces no file: libvirt itself refuses one that exists, also where no pool can tell. */
    public CompletableFuture<Started> begin(Domain domain, BackupPlan plan) {
        CompletableFuture<Done> begun = present(plan.files())
                .thenCombine(requireSameBase(domain, plan), (taken, same) -> taken)
                .thenCompose(taken -> {
                    taken.stream().findFirst().ifPresent(file -> {
                        throw new ExplainedException(Text.of("backups.refused.exists", file), "");
                    });
                    return driver.call(new DomainBackupBegin(
                            Refs.to(domain),
                            plan.backupXml(),
                            plan.checkpointXml().orElse(null)));
                });
        return begun.exceptionallyCompose(
                        failure -> CompletableFuture.failedFuture(explained(Futures.unwrap(failure), plan)))
                .thenApply(done -> new Started(plan.files(), plan.checkpointName()));
    }

    /** The backup that is running, if Virtloom began it, in whichever run, and its checkpoint waits for it. */
    public CompletableFuture<Optional<Started>> running(Domain domain) {
        CompletableFuture<Optional<Started>> found = driver.call(new DomainBackupGetXml(Refs.to(domain)))
                .thenApply(xml -> XmlParser.parseTrusted(xml).child("disks").stream()
                        .flatMap(disks -> disks.children("disk").stream())
                        .flatMap(disk -> disk.childAttribute("target", "file").stream())
                        .collect(Collectors.toSet()))
                .thenCombine(
                        new Checkpoints(driver).list(domain),
                        (files, checkpoints) -> checkpoints.stream()
                                .filter(checkpoint -> checkpoint.is(BackupRecord.State.UNCONFIRMED))
                                .flatMap(checkpoint -> checkpoint.backup().map(BackupRecord::ownFiles).stream()
                                        .filter(own -> files.equals(Set.copyOf(own)))
                                        .map(own -> new Started(own, Optional.of(checkpoint.name()))))
                                .findFirst());
        return Futures.orElse(found, refusal -> true, Optional.empty());
    }

    /**
     * libvirt keeps the checkpoint of a backup that failed, and a backup that started from it would lack all that came
     * before. Whatever goes wrong here leaves it unconfirmed, which is safe.
     */
    public CompletableFuture<Aftermath> settle(Domain domain, Started backup, DomainJob result) {
        return backup.checkpoint
                .map(name -> settle(domain, name, result))
                .orElse(CompletableFuture.completedFuture(Fate.NONE))
                .thenCombine(
                        result.succeeded()
                                ? CompletableFuture.completedFuture(backup.files)
                                : present(backup.files).exceptionally(failure -> List.of()),
                        Aftermath::new);
    }

    /** Marks a backup whose end nobody saw as complete, unless a file is gone: libvirt removes those of a failed one. */
    public CompletableFuture<Done> confirm(Domain domain, String checkpoint, BackupRecord backup) {
        return running(domain)
                .thenCombine(present(backup.ownFiles()), (running, found) -> {
                    if (running.flatMap(Started::checkpoint).equals(Optional.of(checkpoint))) {
                        throw new ExplainedException(Text.of("backups.confirm.running"), "");
                    }
                    List<String> missing = backup.ownFiles().stream()
                            .filter(file -> !found.contains(file))
                            .toList();
                    if (!missing.isEmpty()) {
                        throw new ExplainedException(Text.of("backups.confirm.missing", Listing.of(missing)), "");
                    }
                    return Done.DONE;
                })
                .thenCompose(checked -> new Checkpoints(driver).mark(domain, checkpoint, BackupRecord.State.COMPLETE));
    }

    private CompletableFuture<List<String>> present(List<String> files) {
        return new ImageSurvey(driver)
                .look(Set.copyOf(files))
                .thenApply(storage -> files.stream()
                        .filter(file -> storage.volume(file).isPresent())
                        .toList());
    }

    private CompletableFuture<Fate> settle(Domain domain, String name, DomainJob result) {
        Checkpoints checkpoints = new Checkpoints(driver);
        if (result.type() == DomainJob.Type.NONE) {
            return CompletableFuture.completedFuture(Fate.UNCONFIRMED);
        }
        CompletableFuture<Fate> fate = result.succeeded()
                ? checkpoints.mark(domain, name, BackupRecord.State.COMPLETE).thenApply(done -> Fate.CONFIRMED)
                // Only a running QEMU can take the bitmap out of the image.
                : Futures.recover(
                        checkpoints
                                .delete(domain, name, new Checkpoint.Removal(false, false))
                                .thenApply(done -> Fate.DELETED),
                        refusal -> !refusal.is(ErrorCode.NO_CHECKPOINT),
                        () -> checkpoints
                                .mark(domain, name, BackupRecord.State.FAILED)
                                .thenApply(done -> Fate.MARKED_FAILED));
        return Futures.orElse(fate, refusal -> refusal.is(ErrorCode.NO_CHECKPOINT, ErrorCode.NO_DOMAIN), Fate.NONE)
                .exceptionally(failure -> Fate.UNCONFIRMED);
    }

    // A newer checkpoint of the same name would make the backup leave out what changed in between.
    private CompletableFuture<Done> requireSameBase(Domain domain, BackupPlan plan) {
        return plan.base()
                .map(base -> new Checkpoints(driver).find(domain, base.name()).thenApply(now -> {
                    if (now.filter(found -> found.createdMillis() == base.createdMillis()
                                    && found.backup().equals(base.backup()))
                            .isEmpty()) {
                        throw new ExplainedException(Text.of("backups.changed", base.name()), "");
                    }
                    return Done.DONE;
                }))
                .orElse(CompletableFuture.completedFuture(Done.DONE));
    }

    // One error code covers most of these, so only libvirt's words tell them apart. In another language they are shown
    // as they are.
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
        } else if (said.contains("for backup of") && said.endsWith(" exists")) {
            cause = Text.of(
                    "backups.refused.exists",
                    plan.files().stream().filter(said::contains).findFirst().orElse(plan.folder()));
        } else if (said.contains("failed to create image file")) {
            cause = Text.of(
                    "backups.refused.folder",
                    plan.folder(),
                    said.substring(said.lastIndexOf(':') + 1).strip());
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
