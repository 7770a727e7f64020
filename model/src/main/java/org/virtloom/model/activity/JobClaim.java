package org.virtloom.model.activity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.virtloom.model.domain.EventKind;

/** Decides which of a machine's events belong to a job. Events must be passed in order of time. */
final class JobClaim {
    // An event and the reply to its call are separate messages, and either can arrive first.
    private static final long POSSIBLE_FOR_MILLIS = 500;
    private static final long DUE_FOR_MILLIS = 5000;
    private static final long GUEST_MAY_TAKE_MILLIS = 300_000;
    // Another program's job is noticed some time after it began.
    private static final long NOTICED_AFTER_MILLIS = 5000;

    final JobRecord job;
    final List<EventRecord> events = new ArrayList<>();
    private final ExpectedEvents expected;
    private final List<EventKind> outstanding;

    JobClaim(JobRecord job, ExpectedEvents expected) {
        this.job = job;
        this.expected = expected;
        outstanding = new ArrayList<>(expected.due());
    }

    /** Whether a job can only request this event, and the guest decides when it happens. */
    static boolean isUpToTheGuest(EventKind kind) {
        return switch (kind) {
            case SHUTTING_DOWN, STOPPED, REBOOTED, ASLEEP, DEVICE_REMOVED, UNPLUG_REFUSED -> true;
            default -> false;
        };
    }

    long fromMillis() {
        return job.millis() - (job.source() == Source.ELSEWHERE ? NOTICED_AFTER_MILLIS : 0);
    }

    boolean isOverAt(long millis) {
        return sinceEnd(millis) > GUEST_MAY_TAKE_MILLIS;
    }

    boolean awaits(EventRecord event) {
        long patience = job.succeeded() && isUpToTheGuest(event.kind()) ? GUEST_MAY_TAKE_MILLIS : DUE_FOR_MILLIS;
        return outstanding.contains(event.kind().family())
                && sinceEnd(event.millis()) <= (job.succeeded() ? patience : POSSIBLE_FOR_MILLIS);
    }

    boolean allows(EventRecord event) {
        EventKind kind = event.kind().family();
        // A failure event stays a separate entry, so that a successful job does not hide it.
        if (kind == EventKind.FAILED && job.succeeded()) {
            return false;
        }
        return (expected.possible().contains(kind) && sinceEnd(event.millis()) <= POSSIBLE_FOR_MILLIS)
                || (expected.has(kind) && sinceEnd(event.millis()) <= 0);
    }

    void take(ActivityEntry burst, EventRecord event) {
        outstanding.remove(event.kind().family());
        events.addAll(burst.events());
        events.add(event);
        events.sort(Comparator.comparingLong(EventRecord::millis));
    }

    /** Skips an unrelated event. Events arrive in order, so only those that depend on the guest can still follow. */
    void passOver(EventRecord event) {
        if (sinceEnd(event.millis()) > 0) {
            outstanding.removeIf(kind -> event.kind().changesState() || !isUpToTheGuest(kind));
        }
    }

    private long sinceEnd(long millis) {
        return job.isRunning() ? 0 : millis - job.endMillis();
    }
}
