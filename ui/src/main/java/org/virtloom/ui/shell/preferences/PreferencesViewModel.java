package org.virtloom.ui.shell.preferences;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.text.Languages;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.settings.SettingsStore;

/** Each preference but the language takes effect as it is changed. */
public final class PreferencesViewModel {
    final ObjectProperty<Preferences.Theme> theme;
    final ObjectProperty<String> language;
    final ObjectProperty<Integer> pollSeconds;
    final ObjectProperty<Boolean> showTitles;
    final ObjectProperty<Boolean> confirmDestructive;

    final ObjectProperty<Preferences.DoubleClick> doubleClick;
    final ObjectProperty<Preferences.ReleaseKeys> releaseKeys;
    final ObjectProperty<MachineDefaults.Display> display;
    final ObjectProperty<MachineDefaults.DiskFormat> diskFormat;
    final ObjectProperty<MachineDefaults.Cpu> cpu;
    final ObjectProperty<MachineDefaults.Firmware> firmware;
    final ObjectProperty<Boolean> reopenHosts;
    final ObjectProperty<Boolean> keepCharts;
    final ObjectProperty<Boolean> keepActivity;
    final ObjectProperty<Boolean> notifications;
    private final SettingsStore store;

    public PreferencesViewModel(SettingsStore store) {
        this.store = store;
        theme = stored(Preferences::theme, Preferences::withTheme);
        language = stored(Preferences::language, Preferences::withLanguage);
        pollSeconds = stored(Preferences::pollSeconds, Preferences::withPollSeconds);
        showTitles = stored(Preferences::showTitles, Preferences::withShowTitles);
        confirmDestructive = stored(Preferences::confirmDestructive, Preferences::withConfirmDestructive);
        doubleClick = stored(Preferences::doubleClick, Preferences::withDoubleClick);
        releaseKeys = stored(Preferences::releaseKeys, Preferences::withReleaseKeys);
        reopenHosts = stored(Preferences::reopenHosts, Preferences::withReopenHosts);
        keepCharts = stored(Preferences::keepCharts, Preferences::withKeepCharts);
        keepActivity = stored(Preferences::keepActivity, Preferences::withKeepActivity);
        notifications = stored(Preferences::notifications, Preferences::withNotifications);
        display = forNewMachines(
                MachineDefaults::display,
                (old, chosen) -> new MachineDefaults(chosen, old.diskFormat(), old.cpu(), old.firmware()));
        diskFormat = forNewMachines(
                MachineDefaults::diskFormat,
                (old, chosen) -> new MachineDefaults(old.display(), chosen, old.cpu(), old.firmware()));
        cpu = forNewMachines(
                MachineDefaults::cpu,
                (old, chosen) -> new MachineDefaults(old.display(), old.diskFormat(), chosen, old.firmware()));
        firmware = forNewMachines(
                MachineDefaults::firmware,
                (old, chosen) -> new MachineDefaults(old.display(), old.diskFormat(), old.cpu(), chosen));
    }

    /** The names of the languages by their tags. A tag from a newer Virtloom stays a choice. */
    Map<String, String> languages() {
        Map<String, String> names = new LinkedHashMap<>();
        names.put("", Messages.get("settings.language.system"));
        Languages.all().forEach(each -> names.put(each.locale().toLanguageTag(), each.name()));
        names.putIfAbsent(language.get(), language.get());
        return names;
    }

    List<Integer> pollChoices() {
        return Stream.of(1, 2, 3, 5, 10, 30, Preferences.LONGEST_POLL_SECONDS, pollSeconds.get())
                .distinct()
                .sorted()
                .toList();
    }

    private <T> ObjectProperty<T> forNewMachines(
            Function<MachineDefaults, T> read, BiFunction<MachineDefaults, T, MachineDefaults> write) {
        return stored(
                preferences -> read.apply(preferences.newMachines()),
                (preferences, value) -> preferences.withNewMachines(write.apply(preferences.newMachines(), value)));
    }

    private <T> ObjectProperty<T> stored(Function<Preferences, T> read, BiFunction<Preferences, T, Preferences> write) {
        ObjectProperty<T> property =
                new SimpleObjectProperty<>(read.apply(store.preferences().getValue()));
        property.subscribe((before, value) -> store.updatePreferences(preferences -> write.apply(preferences, value)));
        return property;
    }
}
