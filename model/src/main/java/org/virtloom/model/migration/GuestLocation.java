package org.virtloom.model.migration;

import org.virtloom.model.text.Text;

/** Where a guest is after a migration, judging by the calls that were made and what both hosts report now. */
public record GuestLocation(MigrationOptions options, Handover handover, HostReport source, HostReport destination) {
    /** What is known about the step that lets the destination run the guest. */
    public enum Handover {
        NOT_ASKED,
        REFUSED,
        /** The step was requested, or left to the source host, but its result is unknown. */
        UNANSWERED,
        MADE
    }

    /** Where the guest is. */
    public enum Place {
        DESTINATION,
        SOURCE,
        /** It runs on both hosts. */
        BOTH,
        /** Post-copy was interrupted, and each host holds a part of the guest's memory. */
        SPLIT,
        UNKNOWN
    }

    public Place place() {
        if (options.isOffline()) {
            return handover == Handover.MADE ? Place.DESTINATION : Place.SOURCE;
        }
        if (source.isInPostCopy() || destination.isInPostCopy()) {
            return Place.SPLIT;
        }
        if (source.isExecuting() && destination.isExecuting()) {
            return Place.BOTH;
        }
        if (handover == Handover.NOT_ASKED) {
            return Place.SOURCE;
        }
        if (handover == Handover.MADE || destination.holdsGuest()) {
            return Place.DESTINATION;
        }
        return neverRanThere() || (source.isExecuting() && !destination.isActive()) ? Place.SOURCE : Place.UNKNOWN;
    }

    /** Whether both hosts have reported that they are finished with the migration. */
    public boolean isSettled() {
        return source.answered()
                && destination.answered()
                && !source.isInTransit()
                && !destination.isInTransit()
                && (place() == Place.SOURCE
                        || (place() == Place.DESTINATION && !source.isActive() && !isStillDefinedOnSource()));
    }

    /** Whether the source still has a definition that the migration should have removed. */
    public boolean isStillDefinedOnSource() {
        return place() == Place.DESTINATION
                && options.has(MigrationOption.UNDEFINE_SOURCE)
                && destination.domain().isPresent()
                && source.domain().isPresent()
                && !source.isActive();
    }

    /** A message with what the hosts report, and what that means. */
    public Text words(String name) {
        Text reports = Text.sentences(source.words(), destination.words());
        return switch (place()) {
            case DESTINATION ->
                Text.sentences(
                        Text.of("migration.place.destination", name, destination.host()),
                        isSettled() ? Text.NONE : reports,
                        source.isActive() || !source.answered()
                                ? Text.of("migration.place.staleCopy", source.host())
                                : Text.NONE);
            case SOURCE ->
                Text.sentences(
                        Text.of("migration.place.source", name, source.host()),
                        isSettled() && source.isExecuting() ? Text.NONE : reports);
            case BOTH -> Text.sentences(Text.of("migration.place.both", name), reports);
            case SPLIT -> Text.sentences(Text.of("migration.place.split", name), reports);
            case UNKNOWN ->
                Text.sentences(
                        Text.of("migration.place.unknown", name),
                        reports,
                        Text.of("migration.place.careful", source.host(), destination.host()));
        };
    }

    // If it had run there and stopped again, a persistent definition would still be there, if one was requested.
    private boolean neverRanThere() {
        boolean notThere = destination.answered() && !destination.isActive();
        return handover == Handover.REFUSED
                ? notThere
                : destination.isAbsent() && options.has(MigrationOption.KEEP_DEFINED);
    }
}
