package org.virtloom.ui.machine.backups;

import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;

/** The display texts for a checkpoint. */
final class CheckpointText {
    private CheckpointText() {}

    static String kind(Checkpoint checkpoint) {
        return checkpoint
                .backup()
                .map(backup ->
                        backup.isFull() ? Messages.get("backups.kind.full") : Messages.get("backups.kind.incremental"))
                .orElse(Messages.get("backups.kind.foreign"));
    }

    static String disks(Checkpoint checkpoint) {
        return String.join(", ", checkpoint.backup().map(BackupRecord::disks).orElse(checkpoint.disks()));
    }

    static String detail(Checkpoint checkpoint, boolean running) {
        return checkpoint
                .backup()
                .map(backup -> {
                    String files = Listing.of(backup.ownFiles()).toString();
                    String said = switch (backup.state()) {
                        case COMPLETE ->
                            backup.isFull() ? files : Messages.get("backups.detail.since", files, backup.base());
                        case UNCONFIRMED -> running ? files : Messages.get("backups.detail.unconfirmed", files);
                        case FAILED -> Messages.get("backups.detail.failed");
                    };
                    return backup.reverted() ? Messages.get("backups.detail.reverted", said) : said;
                })
                .orElseGet(() -> Messages.get(
                                "backups.detail.foreign",
                                checkpoint.description().lines().findFirst().orElse(""))
                        .strip());
    }
}
