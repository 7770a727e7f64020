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
}
