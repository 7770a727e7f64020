package org.virtloom.ui.shell.preferences;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.settings.SettingsStore;

/** Each preference takes effect as it is changed. */
public final class PreferencesViewModel {
    final ObjectProperty<Preferences.Theme> theme;
    final ObjectProperty<Integer> pollSeconds;
    final ObjectProperty<Boolean> showTitles;
    final ObjectProperty<Boolean> confirmDestructive;

    final ObjectProperty<Preferences.DoubleClick> doubleClick;
    final ObjectProperty<Preferences.ReleaseKeys> releaseKeys;
    private final SettingsStore store;

    public PreferencesViewModel(SettingsStore store) {
        this.store = store;
        theme = stored(Preferences::theme, Preferences::withTheme);
        pollSeconds = stored(Preferences::pollSeconds, Preferences::withPollSeconds);
        showTitles = stored(Preferences::showTitles, Preferences::withShowTitles);
        confirmDestructive = stored(Preferences::confirmDestructive, Preferences::withConfirmDestructive);
        doubleClick = stored(Preferences::doubleClick, Preferences::withDoubleClick);
        releaseKeys = stored(Preferences::releaseKeys, Preferences::withReleaseKeys);
    }

    List<Integer> pollChoices() {
        return Stream.of(1, 2, 3, 5, 10, 30, Preferences.LONGEST_POLL_SECONDS, pollSeconds.get())
                .distinct()
                .sorted()
                .toList();
    }

    private <T> ObjectProperty<T> stored(Function<Preferences, T> read, BiFunction<Preferences, T, Preferences> write) {
        ObjectProperty<T> property =
                new SimpleObjectProperty<>(read.apply(store.preferences().getValue()));
        property.subscribe((before, value) -> store.updatePreferences(preferences -> write.apply(preferences, value)));
        return property;
    }
}
