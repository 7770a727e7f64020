package org.virtloom.model.activity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.domain.EventKind;

/** Groups the events that libvirt sends for one change into one entry, even if several processes recorded them. */
final class EventBursts {
    private static final long TOGETHER_MILLIS = 5000;
    // Each process has its own timer, so they notice a lost or restored connection at different times.
    private static final long HOST_TOGETHER_MILLIS = 60_000;
    private static final long ERRORS_TOGETHER_MILLIS = 600_000;

    // A backup copies each disk in a block job.
    private static final Set<EventKind> BLOCK_JOB_ENDS =
            Set.of(EventKind.BLOCK_JOB_DONE, EventKind.BLOCK_JOB_CANCELLED, EventKind.BLOCK_JOB_FAILED);

    private static final Map<EventKind, Set<EventKind>> BEFORE = Map.of(
            EventKind.BACKUP_DONE,
            BLOCK_JOB_ENDS,
            EventKind.BACKUP_CANCELLED,
            BLOCK_JOB_ENDS,
            EventKind.BACKUP_FAILED,
            BLOCK_JOB_ENDS,
            EventKind.STARTED,
            Set.of(EventKind.RESUMED),
            EventKind.STOPPED,
            Set.of(EventKind.SHUTTING_DOWN),
            EventKind.FORCED_OFF,
            Set.of(EventKind.SHUTTING_DOWN),
            EventKind.REBOOTED,
            Set.of(EventKind.SHUTTING_DOWN),
            EventKind.SAVED,
            Set.of(EventKind.PAUSED, EventKind.JOB_ENDED),
            EventKind.LEFT,
            Set.of(EventKind.PAUSED, EventKind.JOB_ENDED));

    private static final Map<EventKind, Set<EventKind>> AFTER = Map.of(
            EventKind.RESTORED,
            Set.of(EventKind.RESUMED),
            EventKind.BACKUP_DONE,
            BLOCK_JOB_ENDS,
            EventKind.BACKUP_CANCELLED,
            BLOCK_JOB_ENDS,
            EventKind.BACKUP_FAILED,
            BLOCK_JOB_ENDS,
            EventKind.REBOOTED,
            Set.of(EventKind.RESUMED, EventKind.REBOOTED),
            EventKind.SAVED,
            Set.of(EventKind.JOB_ENDED),
            EventKind.LEFT,
            Set.of(EventKind.JOB_ENDED, EventKind.UNDEFINED),
            EventKind.ARRIVED,
            Set.of(EventKind.RESUMED, EventKind.DEFINED),
            EventKind.IO_ERROR,
            Set.of(EventKind.PAUSED, EventKind.IO_ERROR),
            EventKind.CRASHED,
            Set.of(EventKind.PAUSED, EventKind.CRASHED, EventKind.FAILED));

    /** An event, and the processes that recorded it. */
    private record Heard(EventRecord event, Set<String> writers) {}

    private EventBursts() {}

    /** Takes the events of one machine or of one host's connection. Both the input and the result are oldest first. */
    static List<ActivityEntry> of(List<EventRecord> events) {
        Map<String, Deque<ActivityEntry>> byHost = new LinkedHashMap<>();
        for (EventRecord event : heardOnce(events)) {
            add(byHost.computeIfAbsent(event.host().uri(), uri -> new ArrayDeque<>()), event);
        }
        return byHost.values().stream()
                .flatMap(Deque::stream)
                .sorted(Comparator.comparingLong(ActivityEntry::millis))
                .toList();
    }

    private static List<EventRecord> heardOnce(List<EventRecord> events) {
        if (events.stream()
                .allMatch(event -> event.writer().equals(events.get(0).writer()))) {
            return events;
        }
        List<EventRecord> once = new ArrayList<>();
        Deque<Heard> recent = new ArrayDeque<>();
        for (EventRecord event : events) {
            long earliest = event.millis() - (event.machine().isEmpty() ? HOST_TOGETHER_MILLIS : TOGETHER_MILLIS);
            while (!recent.isEmpty() && recent.getFirst().event.millis() < earliest) {
                recent.removeFirst();
            }
            recent.stream()
                    .filter(heard -> heard.event.kind() == event.kind()
                            && heard.event.detail().equals(event.detail())
                            && !heard.writers.contains(event.writer()))
                    .findFirst()
                    .ifPresentOrElse(heard -> heard.writers.add(event.writer()), () -> {
                        once.add(event);
                        recent.add(new Heard(event, new HashSet<>(Set.of(event.writer()))));
                    });
        }
        return once;
    }

    private static void add(Deque<ActivityEntry> bursts, EventRecord event) {
        if (!bursts.isEmpty() && follows(event, bursts.getLast())) {
            ActivityEntry last = bursts.removeLast();
            bursts.add(new ActivityEntry(
                    last.record(),
                    Stream.concat(last.events().stream(), Stream.of(event)).toList()));
            return;
        }
        EventRecord main = event;
        Deque<EventRecord> before = new ArrayDeque<>();
        while (!bursts.isEmpty() && event.millis() - bursts.getLast().millis() <= TOGETHER_MILLIS) {
            EventRecord last = bursts.getLast().event().orElseThrow();
            if (isRenaming(last, event)) {
                main = event.as(EventKind.RENAMED, last.machineName());
            } else if (!BEFORE.getOrDefault(event.kind().family(), Set.of()).contains(last.kind())) {
                break;
            }
            bursts.removeLast();
            before.addFirst(last);
        }
        bursts.add(new ActivityEntry(main, List.copyOf(before)));
    }

    private static boolean follows(EventRecord event, ActivityEntry burst) {
        long lastMillis = burst.events().isEmpty()
                ? burst.millis()
                : Math.max(
                        burst.millis(),
                        burst.events().get(burst.events().size() - 1).millis());
        return AFTER.getOrDefault(burst.event().orElseThrow().kind(), Set.of()).contains(event.kind())
                && event.millis() - lastMillis
                        <= (event.kind() == EventKind.IO_ERROR ? ERRORS_TOGETHER_MILLIS : TOGETHER_MILLIS);
    }

    private static boolean isRenaming(EventRecord first, EventRecord second) {
        return first.kind() == EventKind.UNDEFINED
                && second.kind() == EventKind.DEFINED
                && !first.machineName().equals(second.machineName());
    }
}
