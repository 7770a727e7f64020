package org.virtloom.ui.machine.console;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;

/** Sends keys to a guest. It tracks which keys are down, so that none gets stuck. */
final class GuestKeyboard {
    // QEMU handles one key event every 10 ms, and drops events when its queue is full.
    private static final long MILLIS_PER_EVENT = 12;

    private final Supplier<Optional<Display>> display;
    private final Executor ui;
    private final Scheduler scheduler;
    private final Map<Integer, Key> down = new LinkedHashMap<>();
    private final BooleanProperty typing = new SimpleBooleanProperty();
    private long text;

    GuestKeyboard(Supplier<Optional<Display>> display, Executor ui, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.display = display;
        this.ui = ui;
    }

    /** First sync the guest's lock keys with ours, which may have changed in another window. */
    void press(Key key, Map<LockKey, Boolean> locks) {
        stopTyping();
        display.get().ifPresent(guest -> {
            if (!key.isLock() && !key.isModifier()) {
                locks.forEach(guest::lock);
            }
            down.putIfAbsent(identity(key), key);
            guest.key(key, true);
        });
    }

    /** Releases the key with the symbol that it had when pressed. The symbol differs if Shift is released first. */
    void release(Key key) {
        Optional.ofNullable(down.remove(identity(key)))
                .ifPresent(pressed -> display.get().ifPresent(guest -> guest.key(pressed, false)));
    }

    void releaseAll() {
        List<Key> held = new ArrayList<>(down.values());
        Collections.reverse(held);
        held.forEach(this::release);
    }

    /** Presses the keys in order, and releases them in reverse. */
    void tap(List<Key> chord) {
        display.get().ifPresent(guest -> {
            chord.forEach(key -> guest.key(key, true));
            for (int index = chord.size() - 1; index >= 0; index--) {
                guest.key(chord.get(index), false);
            }
        });
    }

    void type(List<List<Key>> chords) {
        releaseAll();
        display.get().ifPresent(guest -> guest.lock(LockKey.CAPS, false));
        typing.set(true);
        typeFrom(chords, 0, ++text);
    }

    ObservableValue<Boolean> typing() {
        return typing;
    }

    void stopTyping() {
        text++;
        typing.set(false);
    }

    private void typeFrom(List<List<Key>> chords, int index, long number) {
        if (number != text) {
            return;
        }
        if (index == chords.size() || display.get().isEmpty()) {
            stopTyping();
            return;
        }
        tap(chords.get(index));
        scheduler.after(
                Duration.ofMillis(2 * MILLIS_PER_EVENT * chords.get(index).size()),
                ui,
                () -> typeFrom(chords, index + 1, number));
    }

    private static int identity(Key key) {
        return key.code() == 0 ? -key.symbol() : key.code();
    }
}
