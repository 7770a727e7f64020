package org.virtloom.model.activity;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The alerts that have been raised and have not ended, by key. */
public record AlertBook(Map<String, Note> notes) {
    public static final AlertBook EMPTY = new AlertBook(Map.of());

    // Two processes record slightly different times for the same event.
    private static final long SAME_MILLIS = 5000;
    // A guest that crashes at every boot is not announced each time.
    private static final long QUIET_MILLIS = 600_000;
    private static final int MOST_KEPT = 10_000;

    /** What is remembered of one alert. */
    public record Note(String scope, long raisedMillis, long occurredMillis, boolean dismissed) {}

    /** Whether the user has not been notified of this alert yet. */
    public boolean isNews(Alert alert) {
        Note note = notes.get(alert.key());
        // The crashed state is seen a moment before the crash event is recorded.
        return note == null
                || (note.occurredMillis != 0
                        && alert.occurredMillis() > note.occurredMillis + SAME_MILLIS
                        && (note.dismissed || alert.occurredMillis() > note.raisedMillis + QUIET_MILLIS));
    }

    public boolean isDismissed(Alert alert) {
        Note note = notes.get(alert.key());
        return note != null && note.dismissed && !isNews(alert);
    }

    public AlertBook raise(Collection<Alert> alerts, long nowMillis) {
        Map<String, Note> all = new HashMap<>(notes);
        for (Alert alert : alerts) {
            Note note = notes.get(alert.key());
            all.put(
                    alert.key(),
                    note == null || isNews(alert)
                            ? new Note(alert.scope(), nowMillis, alert.occurredMillis(), false)
                            : new Note(
                                    note.scope,
                                    note.raisedMillis,
                                    Math.max(note.occurredMillis, alert.occurredMillis()),
                                    note.dismissed));
        }
        return of(all.entrySet().stream()
                .sorted(Comparator.comparingLong(each -> -each.getValue().raisedMillis))
                .limit(MOST_KEPT));
    }

    public AlertBook withDismissed(Collection<Alert> alerts, boolean dismissed, long nowMillis) {
        Map<String, Note> all = new HashMap<>(raise(alerts, nowMillis).notes);
        alerts.forEach(alert -> all.computeIfPresent(
                alert.key(), (key, note) -> new Note(note.scope, note.raisedMillis, note.occurredMillis, dismissed)));
        return new AlertBook(Map.copyOf(all));
    }

    public AlertBook end(Set<String> keys) {
        return of(notes.entrySet().stream().filter(each -> !keys.contains(each.getKey())));
    }

    /**
     * Ends the alerts from earlier runs that are in these scopes and no longer apply. Newer alerts stay, because
     * another process may just have raised them.
     */
    public AlertBook endEarlier(Set<String> scopes, Set<String> stillTrue, long runStartMillis) {
        return of(notes.entrySet().stream()
                .filter(each -> !scopes.contains(each.getValue().scope)
                        || stillTrue.contains(each.getKey())
                        || each.getValue().raisedMillis > runStartMillis));
    }

    private static AlertBook of(Stream<Map.Entry<String, Note>> notes) {
        return new AlertBook(notes.collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)));
    }
}
