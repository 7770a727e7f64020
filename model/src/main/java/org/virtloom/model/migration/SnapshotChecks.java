package org.virtloom.model.migration;

import java.util.EnumSet;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;

/** Whether a machine's snapshots can move with it. */
record SnapshotChecks(MigrationFacts facts, MigrationOptions options) {
    /** A live copy of a disk loses its snapshots, so the destination must share the same files. */
    static boolean canFollowLive(MigrationFacts facts, MigrationOptions options) {
        return facts.sourceFacts().snapshots() == 0
                || (options.copies().isEmpty()
                        && facts.sourceFacts().files().stream()
                                .filter(file -> !file.isState())
                                .map(file -> facts.presence(file.path()))
                                .noneMatch(EnumSet.of(Presence.MISSING, Presence.DIFFERENT)::contains));
    }

    Finding finding() {
        SourceFacts source = facts.sourceFacts();
        boolean carriesRecords = source.snapshots() > 0 || (options.isOffline() && source.checkpoints() > 0);
        if (carriesRecords && facts.destination().twinHasHistory()) {
            return MigrationFinding.TWIN_HISTORY.of(facts.destination().host());
        }
        if (source.snapshots() == 0) {
            return MigrationFinding.NO_SNAPSHOTS.of();
        }
        long count = source.snapshots();
        if (!options.has(MigrationOption.KEEP_DEFINED)) {
            return MigrationFinding.SNAPSHOTS_UNDEFINED.of(count).fixedBy(Fix.Change.FORGET_SNAPSHOTS.of());
        }
        return options.isOffline() || canFollowLive(facts, options)
                ? MigrationFinding.SNAPSHOTS_MOVE.of(count)
                : MigrationFinding.SNAPSHOTS.of(count).fixedBy(Fix.Option.RESTART_TO_MOVE.of());
    }
}
