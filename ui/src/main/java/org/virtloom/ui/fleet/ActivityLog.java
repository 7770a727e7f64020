package org.virtloom.ui.fleet;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.connection.inventory.Change;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;

/** What has happened on all hosts during this run. */
public final class ActivityLog {
    /** One event. {@code machine} and {@code uuid} are empty when it is about the host itself. */
    public record Entry(
            long epochMillis, String host, String machine, Optional<UUID> uuid, EventKind kind, String detail) {
        public String text() {
            return Messages.of("fleet.event", kind, detail).strip();
        }
    }

    /** One thing that happened to a machine, as a chart marks it. */
    public record Mark(long epochMillis, String text, Tone tone) {}

    public static final int MOST_KEPT = 10_000;

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final Signal changed = new Signal();
    private long count;

    /** What happened to a machine on any host between two times, both included. Oldest first. It does not block. */
    public List<Mark> marks(UUID machine, long fromMillis, long toMillis) {
        return entries.stream()
                .filter(entry -> entry.uuid().equals(Optional.of(machine))
                        && entry.epochMillis() >= fromMillis
                        && entry.epochMillis() <= toMillis)
                .map(entry ->
                        new Mark(entry.epochMillis(), entry.text(), entry.kind().isTrouble() ? Tone.BAD : Tone.NEUTRAL))
                .sorted(Comparator.comparingLong(Mark::epochMillis))
                .toList();
    }

    /** Fires on the UI thread when entries come, change or go. */
    public Signal changed() {
        return changed;
    }

    /** Newest first. */
    public List<Entry> entries() {
        return List.copyOf(entries);
    }

    /** Grows with each event. */
    public long count() {
        return count;
    }

    void add(String host, Change.Happened event) {
        add(new Entry(
                event.epochMillis(), host, event.name(), Optional.of(event.uuid()), event.kind(), event.detail()));
    }

    void add(Instant time, String host, EventKind kind, String detail) {
        add(new Entry(time.toEpochMilli(), host, "", Optional.empty(), kind, detail));
    }

    private void add(Entry entry) {
        count++;
        entries.addFirst(entry);
        if (entries.size() > MOST_KEPT) {
            entries.removeLast();
        }
        changed.fire();
    }
}
