package org.virtloom.model.migration;

import java.util.Map;
import org.virtloom.model.uri.LibvirtUri;

/** Gives a migration its options, once both hosts have been read. */
public interface MigrationChoices {
    /** Which disks are copied. */
    enum Copies {
        /** Those that the destination is known to lack. */
        MISSING,
        ALL,
        NONE
    }

    MigrationOptions optionsFor(MigrationFacts facts, LibvirtUri source, LibvirtUri destination);

    static MigrationChoices exactly(MigrationOptions options) {
        return (facts, source, destination) -> options;
    }

    /** The safe options for each machine, with what was chosen for all of them on top. */
    static MigrationChoices proposed(MigrationOptions shared, Copies copies) {
        return (facts, source, destination) -> MigrationOptions.safeFor(
                        facts.sourceFacts().domain(), source, destination)
                .adopting(shared)
                .copying(copies == Copies.NONE ? Map.of() : facts.proposeCopies(copies == Copies.ALL));
    }
}
