package org.virtloom.ui.settings;

import java.nio.file.Path;
import org.virtloom.model.platform.Environment;

/** Where each platform wants a program's settings and logs. */
public record AppFolders(Path config, Path state) {
    public static AppFolders of(Environment environment) {
        return switch (environment.system()) {
            case UNIX ->
                new AppFolders(
                        environment.folder("XDG_CONFIG_HOME", ".config").resolve("virtloom"),
                        environment.folder("XDG_STATE_HOME", ".local/state").resolve("virtloom"));
            case MACOS ->
                new AppFolders(
                        environment.home().resolve("Library/Application Support/Virtloom"),
                        environment.home().resolve("Library/Logs/Virtloom"));
            case WINDOWS ->
                new AppFolders(
                        environment.folder("APPDATA", "AppData/Roaming").resolve("Virtloom"),
                        environment.folder("LOCALAPPDATA", "AppData/Local").resolve("Virtloom"));
        };
    }

    public Path settingsFile() {
        return config.resolve("settings.json");
    }
}
