package org.virtloom.connection.operation.snapshot;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.text.Text;

/** Explains the snapshot errors that the checks cannot predict. Most share a code, and differ only in their message. */
final class SnapshotRefusals {
    private SnapshotRefusals() {}

    /** Puts a plain explanation on the first line of an error. libvirt's own message stays in the details. */
    static <T> CompletableFuture<T> explained(Domain domain, CompletableFuture<T> call) {
        return call.exceptionallyCompose(failure -> failedFuture(
                Futures.unwrap(failure) instanceof LibvirtException refused
                        ? cause(domain, refused).map(refused::explainedAs).orElse(refused)
                        : failure));
    }

    /** Whether a failed deletion had not yet written to any image. False if that is uncertain. */
    static boolean cameBeforeMerging(LibvirtException refused, Snapshot snapshot) {
        String said = refused.getMessage();
        return !refused.is(ErrorCode.INTERNAL_ERROR, ErrorCode.OPERATION_FAILED, ErrorCode.OPERATION_ABORTED)
                || said.contains("connecting to monitor")
                || said.contains("closed the monitor")
                || said.contains("are not the same")
                || (said.contains("'block-commit'") && snapshot.disks().size() == 1);
    }

    private static Optional<Text> cause(Domain domain, LibvirtException refused) {
        String said = refused.getMessage();
        if (refused.is(ErrorCode.BLOCK_COPY_ACTIVE) || said.contains("active block job")) {
            return Optional.of(Text.of("snapshots.refused.blockJob"));
        }
        if (refused.is(ErrorCode.NO_SNAPSHOT)) {
            return Optional.of(Text.of("snapshots.refused.gone"));
        }
        if (refused.is(ErrorCode.REVERT_RISKY)) {
            return Optional.of(Text.of(
                    "snapshots.refused.risky",
                    said.lines().findFirst().orElse("").replaceFirst("^revert requires force: ", "")));
        }
        if (said.contains("already exists and is not a block device")) {
            return Optional.of(Text.of("snapshots.refused.exists", said.replaceFirst("(?s).*block device: ", "")));
        }
        if (said.contains("Invalid job ID")) {
            return Optional.of(
                    said.contains("snapshot-save")
                            ? Text.of("snapshots.refused.plainName")
                            : Text.of("snapshots.refused.deleteOddName"));
        }
        if (said.contains("target of not completed snapshot delete")) {
            return Optional.of(Text.of("snapshots.refused.unfinishedMerge"));
        }
        if (said.contains("pflash")) {
            return Optional.of(Text.of("snapshots.cannot.uefi"));
        }
        if (said.contains("while checkpoint")) {
            return Optional.of(Text.of("snapshots.refused.checkpoints"));
        }
        if (said.contains("active dirty bitmaps")) {
            return Optional.of(Text.of("snapshots.refused.bitmaps"));
        }
        if (said.contains("revert to external")) {
            return Optional.of(Text.of("snapshots.cannot.revertExternal"));
        }
        if (said.contains("could not find base disk source")) {
            return Optional.of(
                    domain.state().isActive()
                            ? Text.of("snapshots.refused.noOverlay")
                            : Text.of("snapshots.refused.mergeWhileOff"));
        }
        if (said.contains("internal snapshot as parent")) {
            return Optional.of(Text.of("snapshots.refused.internalParent"));
        }
        if (said.contains("is not the same as disk image currently used")) {
            return Optional.of(Text.of("snapshots.refused.otherImage"));
        }
        return Optional.of(Text.of("snapshots.refused.deleteExternal"))
                .filter(words -> said.matches("(?s).*deletion of .*external.* not supported.*"));
    }
}
