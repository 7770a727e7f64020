package org.virtloom.ui.machine.console;

import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.settings.SettingsStore;

/** What the user has chosen for consoles. Each is read when it is needed, since the settings outlive a window. */
record ConsoleSettings(SettingsStore store) {
    private static final String SCALING = "console.scaling";
    private static final String ACTUAL_SIZE = "actual";
    private static final String FEWER_COLOURS = "console.fewerColours";
    private static final String VOLUME = "console.volume";
    private static final String MUTED = "console.muted";

    Preferences.ReleaseKeys releaseKeys() {
        return store.preferences().getValue().releaseKeys();
    }

    /** Such as "Ctrl+Alt". */
    String releaseKeysName() {
        return Messages.of("settings.releaseKeys", releaseKeys());
    }

    boolean actualSize() {
        return store.remembered(SCALING).equals(Optional.of(ACTUAL_SIZE));
    }

    void setActualSize(boolean actual) {
        store.remember(SCALING, actual ? ACTUAL_SIZE : "fit");
    }

    boolean fewerColours() {
        return store.remembered(FEWER_COLOURS).map(Boolean::parseBoolean).orElse(true);
    }

    void setFewerColours(boolean allowed) {
        store.remember(FEWER_COLOURS, Boolean.toString(allowed));
    }

    boolean resizesGuest(UUID machine) {
        return store.remembered(resizingKey(machine)).map(Boolean::parseBoolean).orElse(false);
    }

    void setResizesGuest(UUID machine, boolean resizes) {
        if (resizes != resizesGuest(machine)) {
            store.remember(resizingKey(machine), Boolean.toString(resizes));
        }
    }

    private static String resizingKey(UUID machine) {
        return "machine." + machine + ".resizesGuest";
    }

    /** From 0 to 100. */
    int volume() {
        return store.remembered(VOLUME)
                .filter(text -> text.matches("\\d\\d?"))
                .map(Integer::parseInt)
                .orElse(100);
    }

    void setVolume(int percent) {
        store.remember(VOLUME, Integer.toString(percent));
    }

    boolean muted() {
        return store.remembered(MUTED).map(Boolean::parseBoolean).orElse(false);
    }

    void setMuted(boolean muted) {
        store.remember(MUTED, Boolean.toString(muted));
    }

    boolean hidesHint(UUID machine, String hint) {
        return store.remembered(hintKey(machine, hint)).isPresent();
    }

    void hideHint(UUID machine, String hint) {
        store.remember(hintKey(machine, hint), "hidden");
    }

    private static String hintKey(UUID machine, String hint) {
        return "machine." + machine + ".hint." + hint;
    }
}
