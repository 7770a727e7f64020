package org.virtloom.ui.shell.preferences;

import java.util.concurrent.Executor;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.platform.SystemTheme;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.settings.SettingsStore;

/** Whether the windows are dark, by the user's choice or by the desktop's. */
public final class ThemeViewModel {
    // Remembered, so that the first window does not flash while the desktop is asked.
    private static final String SYSTEM_IS_DARK = "systemIsDark";

    private final SettingsStore settings;
    private final Environment environment;
    private final Executor ui;
    private boolean asking;

    public ThemeViewModel(SettingsStore settings, Environment environment, Executor ui) {
        this.settings = settings;
        this.environment = environment;
        this.ui = ui;
        settings.preferences().map(Preferences::theme).subscribe(theme -> followSystem());
    }

    public ObservableValue<Boolean> dark() {
        return settings.settings().map(all -> switch (all.preferences().theme()) {
            case SYSTEM -> systemIsDark();
            case LIGHT -> false;
            case DARK -> true;
        });
    }

    public Command toggle() {
        return Command.always("dark-theme", Messages.get("shell.darkTheme"), () -> {
            Preferences.Theme other = dark().getValue() ? Preferences.Theme.LIGHT : Preferences.Theme.DARK;
            settings.updatePreferences(preferences -> preferences.withTheme(other));
        });
    }

    /** Asks the desktop again, if its theme is the one that applies. */
    public void followSystem() {
        if (!asking && settings.preferences().getValue().theme() == Preferences.Theme.SYSTEM) {
            asking = true;
            Worker.spawn("system-theme", () -> {
                boolean dark = SystemTheme.isDark(environment);
                ui.execute(() -> {
                    asking = false;
                    if (dark != systemIsDark()) {
                        settings.remember(SYSTEM_IS_DARK, Boolean.toString(dark));
                    }
                });
            });
        }
    }

    private boolean systemIsDark() {
        return settings.remembered(SYSTEM_IS_DARK).map(Boolean::parseBoolean).orElse(false);
    }
}
