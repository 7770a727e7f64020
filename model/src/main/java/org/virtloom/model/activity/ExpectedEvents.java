package org.virtloom.model.activity;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.EventKind;

/**
 * The events of one machine that belong to a job.
 *
 * @param due those that will come, each as often as it is listed, and perhaps only after the job has ended
 * @param possible those that may come while it runs
 */
public record ExpectedEvents(List<EventKind> due, Set<EventKind> possible) {
    public static final ExpectedEvents NONE = new ExpectedEvents(List.of(), Set.of());

    /** The events of a migration, a save or a dump, on either host. */
    public static final ExpectedEvents OF_DOMAIN_JOB = due(
                    EventKind.JOB_ENDED, EventKind.LEFT, EventKind.ARRIVED, EventKind.RESUMED)
            .or(EventKind.PAUSED, EventKind.SAVED, EventKind.DEFINED, EventKind.UNDEFINED, EventKind.FAILED)
            .or(
                    EventKind.BLOCK_JOB_READY,
                    EventKind.BLOCK_JOB_DONE,
                    EventKind.BLOCK_JOB_CANCELLED,
                    EventKind.BLOCK_JOB_FAILED);

    public static final ExpectedEvents OF_BACKUP = due(
                    EventKind.BACKUP_DONE, EventKind.BACKUP_CANCELLED, EventKind.BACKUP_FAILED)
            .or(
                    EventKind.JOB_ENDED,
                    EventKind.BLOCK_JOB_DONE,
                    EventKind.BLOCK_JOB_CANCELLED,
                    EventKind.BLOCK_JOB_FAILED);

    public static final ExpectedEvents OF_BLOCK_JOB = due(
            EventKind.BLOCK_JOB_READY,
            EventKind.BLOCK_JOB_DONE,
            EventKind.BLOCK_JOB_CANCELLED,
            EventKind.BLOCK_JOB_FAILED);

    public static ExpectedEvents due(EventKind... kinds) {
        return new ExpectedEvents(List.of(kinds), Set.of());
    }

    /** Returns a copy in which these events are possible too. */
    public ExpectedEvents or(EventKind... kinds) {
        return and(new ExpectedEvents(List.of(), Set.of(kinds)));
    }

    public ExpectedEvents and(ExpectedEvents more) {
        return new ExpectedEvents(
                Stream.concat(due.stream(), more.due.stream()).toList(),
                Stream.concat(possible.stream(), more.possible.stream()).collect(Collectors.toUnmodifiableSet()));
    }

    boolean has(EventKind kind) {
        return due.contains(kind) || possible.contains(kind);
    }
}
