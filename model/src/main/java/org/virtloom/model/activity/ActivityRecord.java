package org.virtloom.model.activity;

import java.util.List;
import java.util.Optional;

/**
 * Something that one Virtloom process did or saw. Several records can describe the same thing; {@link ActivityMerge}
 * joins them.
 */
public sealed interface ActivityRecord permits EventRecord, JobRecord {
    /** A later record with the same id takes the place of an earlier one. */
    String id();

    /** Identifies the Virtloom process that wrote the record. */
    String writer();

    long millis();

    List<HostRef> hosts();

    Optional<MachineRef> machine();
}
