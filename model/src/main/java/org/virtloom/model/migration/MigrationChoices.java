package org.virtloom.model.migration;

import java.util.Map;
import org.virtloom.model.uri.LibvirtUri;

/** Chooses a migration's options, after both hosts have been read. */
public interface MigrationChoices {
    /** Which disks are copied. */
    enum Copies {
        /** Those that the destination is known to lack. */
        MISSING,
        ALL,
        NONE
    }

    MigrationOptions optionsFor(MigrationFacts facts, LibvirtUri source, LibvirtUri destination);

    /** Whether a running machine may be shut down for the move. */
    boolean mayShutDown();

    static MigrationChoices exactly(MigrationOptions options) {
        return new Exact(options);
    }

    /** The options that the user has seen. */
    record Exact(MigrationOptions options) implements MigrationChoices {
        @Override
        public MigrationOptions optionsFor(MigrationFacts facts, LibvirtUri source, LibvirtUri destination) {
            return options;
        }

        @Override
        public boolean mayShutDown() {
            return options.isOffline();
        }
    }

    /** The safe options for each machine, overridden by the options chosen for all machines. */
    static MigrationChoices proposed(MigrationOptions shared, Copies copies) {
        return new Proposed(shared, copies, false);
    }

    /**
     * With {@code restartsIfNeeded}, a machine whose snapshots prevent a live migration is shut down, moved and
     * started.
     */
    record Proposed(MigrationOptions shared, Copies copies, boolean restartsIfNeeded) implements MigrationChoices {
        @Override
        public MigrationOptions optionsFor(MigrationFacts facts, LibvirtUri source, LibvirtUri destination) {
            MigrationOptions options = MigrationOptions.safeFor(
                            facts.sourceFacts().domain(), source, destination)
                    .connecting(facts.earlierNetworks())
                    .adopting(shared);
            MigrationOptions asChosen = withCopies(facts, options);
            return restartsIfNeeded && !options.isOffline() && !SnapshotChecks.canFollowLive(facts, asChosen)
                    ? withCopies(facts, options.with(MigrationOptions.Mode.RESTART))
                    : asChosen;
        }

        @Override
        public boolean mayShutDown() {
            return restartsIfNeeded || shared.isOffline();
        }

        private MigrationOptions withCopies(MigrationFacts facts, MigrationOptions options) {
            return options.copying(
                    copies == Copies.NONE ? Map.of() : facts.proposeCopies(copies == Copies.ALL, options));
        }
    }
}
