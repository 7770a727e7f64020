package org.virtloom.model.activity;

import java.util.List;
import java.util.Optional;

/** What one running copy of Virtloom did or saw. Several records can be about one thing; {@link ActivityMerge} joins them. */
public sealed interface ActivityRecord permits EventRecord, JobRecord {
    /** A later record with the same id takes the place of an earlier one. */
    String id();

    /** Tells one running copy from another. */
    String writer();

    long millis();

    List<HostRef> hosts();

    Optional<MachineRef> machine();
}
