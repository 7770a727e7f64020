package org.virtloom.model.activity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.Outcome;

/** What happened to a host's machines while Virtloom was not connected, from their states before and after. */
public final class FoundChanges {
    private static final long SLACK_MILLIS = 5000;

    /** One change. */
    public record Found(MachineRef machine, EventKind kind, String detail) {}

    private FoundChanges() {}

    public static List<Found> between(Map<UUID, KnownMachine> before, Map<UUID, KnownMachine> now) {
        List<Found> found = new ArrayList<>();
        for (KnownMachine machine : now.values()) {
            KnownMachine earlier = before.get(machine.uuid());
            if (earlier == null) {
                found.add(new Found(machine.ref(), EventKind.DEFINED, ""));
            } else if (!earlier.name().equals(machine.name())) {
                found.add(new Found(machine.ref(), EventKind.RENAMED, earlier.name()));
            }
            (earlier == null ? machine.trouble() : changeOfState(earlier, machine))
                    .ifPresent(kind -> found.add(new Found(machine.ref(), kind, "")));
        }
        before.values().stream()
                .filter(machine -> !now.containsKey(machine.uuid()))
                .forEach(machine -> found.add(new Found(machine.ref(), EventKind.UNDEFINED, "")));
        return found;
    }

    /** Whether a job or an earlier record already explains a detected change. The events are oldest first. */
    static boolean isExplained(EventRecord found, List<EventRecord> events, List<JobRecord> jobs) {
        long since = found.sinceMillis().orElseThrow();
        Set<EventKind> causes = causesOf(found.kind());
        boolean earlier = true;
        Optional<EventRecord> lastOfState = Optional.empty();
        for (EventRecord event : events) {
            earlier &= !event.id().equals(found.id());
            boolean counts = event.wasFound()
                    ? earlier && !event.writer().equals(found.writer())
                    : event.millis() <= found.millis() + SLACK_MILLIS;
            if (counts
                    && event.millis() >= since
                    && (event.kind() == found.kind()
                            || causes.contains(event.kind().family()))) {
                return true;
            }
            if (earlier && event.kind().changesState()) {
                lastOfState = Optional.of(event);
            }
        }
        // The connection can end between an event and the read of the state that follows it.
        if (lastOfState
                .filter(event -> !event.wasFound()
                        && found.kind() != EventKind.RESTARTED
                        && event.millis() >= since - SLACK_MILLIS
                        && causes.contains(event.kind().family()))
                .isPresent()) {
            return true;
        }
        UUID machine = found.machine().orElseThrow().uuid();
        return found.kind() != EventKind.CRASHED
                && jobs.stream()
                        .anyMatch(job -> job.overlaps(since, found.millis())
                                && canHaveCaused(job, found.kind())
                                && causes.stream().anyMatch(job.expectedOf(machine)::has));
    }

    private static boolean canHaveCaused(JobRecord job, EventKind kind) {
        return kind == EventKind.FAILED
                ? !job.succeeded()
                : job.outcome()
                        .filter(end -> end == Outcome.Kind.FAILED || end == Outcome.Kind.CANCELLED)
                        .isEmpty();
    }

    private static Set<EventKind> causesOf(EventKind found) {
        return switch (found) {
            case DEFINED -> Set.of(EventKind.DEFINED, EventKind.ARRIVED, EventKind.STARTED);
            case UNDEFINED -> Set.of(EventKind.UNDEFINED, EventKind.LEFT);
            case STARTED, RESTARTED -> Set.of(EventKind.STARTED, EventKind.ARRIVED);
            case RENAMED -> Set.of(EventKind.RENAMED, EventKind.UNDEFINED);
            case CRASHED -> Set.of(EventKind.CRASHED, EventKind.FAILED);
            default -> Set.of(found);
        };
    }

    private static Optional<EventKind> changeOfState(KnownMachine before, KnownMachine now) {
        boolean sameRun = before.id() == now.id();
        if (sameRun && before.status().equals(now.status())) {
            return Optional.empty();
        }
        if (now.trouble().isPresent()) {
            return now.trouble();
        }
        boolean wasActive = before.status().state().isActive();
        DomainState state = now.status().state();
        if (!state.isActive()) {
            // A daemon forgets the reason when it restarts, which says nothing about the machine.
            return Optional.of(stopOf(now.status().reason()))
                    .filter(stop -> wasActive || now.status().reason() != StateReason.UNKNOWN);
        }
        if (!wasActive || !sameRun) {
            return Optional.of(wasActive ? EventKind.RESTARTED : EventKind.STARTED);
        }
        return Optional.of(runOf(state))
                .filter(kind -> kind != runOf(before.status().state()));
    }

    private static EventKind stopOf(StateReason reason) {
        return switch (reason) {
            case DESTROYED -> EventKind.FORCED_OFF;
            case SAVED -> EventKind.SAVED;
            case MIGRATED -> EventKind.LEFT;
            default -> EventKind.STOPPED;
        };
    }

    private static EventKind runOf(DomainState state) {
        return switch (state) {
            case PAUSED -> EventKind.PAUSED;
            case SUSPENDED -> EventKind.ASLEEP;
            default -> EventKind.RESUMED;
        };
    }
}
