package org.virtloom.ui.charts;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Timeline;

/**
 * Copies the machines' histories from memory to a {@link ChartFolder}, and reads both as one. It takes no part in
 * polling: a {@link History} keeps an hour, so what could not be written is still there the next time. One thread at a
 * time may use it.
 */
public final class ChartRecorder {
    /** One host's history of a machine, and how far that is written. */
    private static final class Source {
        final UUID machine;
        long writtenMillis;
        boolean listed;

        Source(UUID machine, long writtenMillis) {
            this.machine = machine;
            this.writtenMillis = writtenMillis;
        }
    }

    private final ChartFolder folder;
    private final Map<History, Source> sources = new LinkedHashMap<>();
    private long sinceMillis;

    public ChartRecorder(ChartFolder folder) {
        this.folder = folder;
    }

    /** Sets the current histories. A history that is no longer in the map is released after it has been written. */
    public void follow(Map<History, UUID> histories) {
        sources.values().forEach(source -> source.listed = false);
        histories.forEach((history, machine) ->
                sources.computeIfAbsent(history, unused -> new Source(machine, sinceMillis)).listed = true);
    }

    /** Skips everything that was measured up to the end of the minute that contains {@code time}. */
    public void skipUntil(Instant time) {
        sinceMillis = Timeline.endOfMinute(time.toEpochMilli());
        sources.clear();
    }

    /** Writes the minutes that have ended by a time. */
    public void write(Instant until) throws IOException {
        long end = Timeline.endOfMinute(until.toEpochMilli()) - Timeline.MINUTE_MILLIS;
        Map<UUID, Timeline> due = new HashMap<>();
        sources.forEach((history, source) -> {
            Timeline minutes = history.minutes(source.writtenMillis).between(source.writtenMillis, end);
            if (!minutes.isEmpty()) {
                due.merge(source.machine, minutes, (first, second) -> Timeline.merged(List.of(first, second)));
            }
        });
        try {
            if (!due.isEmpty()) {
                folder.append(due);
            }
            sources.values().forEach(source -> source.writtenMillis = Math.max(sinceMillis, end));
        } finally {
            // While writing fails, keep a removed history for only an hour, which is as long as a current history keeps
            // data.
            long oldest = end - Duration.ofHours(1).toMillis();
            sources.entrySet()
                    .removeIf(entry -> !entry.getValue().listed
                            && entry.getKey()
                                    .minutes(Math.max(oldest, entry.getValue().writtenMillis))
                                    .isEmpty());
        }
    }

    /** A machine's stored history, followed by the data from any host that is not written yet. */
    public Timeline read(UUID machine, History live, Resolution resolution) throws IOException {
        List<Timeline> unwritten = new ArrayList<>();
        sources.forEach((history, source) -> {
            if (source.machine.equals(machine)) {
                unwritten.add(history.minutes(source.writtenMillis));
            }
        });
        unwritten.add(live.minutes(0));
        return folder.read(machine, resolution).followedBy(Timeline.merged(unwritten));
    }
}
