package org.virtloom.ui.fleet;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.ui.activity.ActivityStore;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.settings.SettingsStore;

/** What has happened on all hosts, as the views see it. It is read from the disk only once the window is up. */
public final class ActivityLog implements AutoCloseable {
    /** One thing that happened to a machine, as a chart marks it. */
    public record Mark(long epochMillis, String text, Tone tone) {}

    private static final Duration AFTER_THE_START = Duration.ofSeconds(3);

    final ActivityStore store;
    private final Executor ui;
    private final Signal changed = new Signal();

    private Optional<Activity> activity = Optional.empty();
    private boolean wanted;
    private long count;

    public ActivityLog(ActivityStore store, SettingsStore settings, Executor ui) {
        this.store = store;
        this.ui = ui;
        settings.preferences().subscribe(preferences -> store.setKeeping(preferences.keepActivity()));
    }

    /** Loads the stored Activity after a short delay, unless a view needs it sooner. */
    public void start() {
        Scheduler.SYSTEM.after(AFTER_THE_START, ui, weakly(new WeakReference<>(this)));
    }

    /** Empty until Activity is loaded. Calling this starts the loading. */
    public Optional<Activity> read() {
        if (!wanted) {
            wanted = true;
            store.watch(now -> ui.execute(() -> {
                activity = Optional.of(now);
                changed.fire();
            }));
        }
        return activity;
    }

    /** Empty until Activity is loaded. Calling this does not start the loading. */
    public Optional<Activity> known() {
        return activity;
    }

    /** What happened to a machine on any host between two times, both included. Oldest first. It does not block. */
    public List<Mark> marks(UUID machine, long fromMillis, long toMillis) {
        return read().orElse(Activity.NONE).of(machine).stream()
                .filter(entry ->
                        entry.millis() >= fromMillis && entry.millis() <= toMillis && !EntryText.wasBlocked(entry))
                .map(entry -> new Mark(
                        entry.millis(),
                        EntryText.brief(entry),
                        entry.isTrouble() ? EntryText.tone(entry) : Tone.NEUTRAL))
                .toList();
    }

    /** Fires on the UI thread when entries come, change or go. */
    public Signal changed() {
        return changed;
    }

    /** The number of events received in this run. */
    public long count() {
        return count;
    }

    /** The future completes on the UI thread. */
    public CompletableFuture<Done> clear() {
        return store.clear().whenCompleteAsync((done, failure) -> {}, ui);
    }

    @Override
    public void close() {
        store.close();
    }

    void add(EventRecord event) {
        count++;
        store.put(event);
    }

    // The timer must not keep a closed workspace in memory.
    private static Runnable weakly(WeakReference<ActivityLog> log) {
        return () -> Optional.ofNullable(log.get()).ifPresent(ActivityLog::read);
    }
}
