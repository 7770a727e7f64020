package org.virtloom.model.platform;

import java.nio.file.Path;

/** The platform's folders for a program's settings, logs and cache. */
public record AppFolders(Path config, Path state, Path cache) {
    public static AppFolders of(Environment environment) {
        return switch (environment.system()) {
            case UNIX ->
                new AppFolders(
                        environment.folder("XDG_CONFIG_HOME", ".config").resolve("virtloom"),
                        environment.folder("XDG_STATE_HOME", ".local/state").resolve("virtloom"),
                        environment.folder("XDG_CACHE_HOME", ".cache").resolve("virtloom"));
            case MACOS ->
                new AppFolders(
                        environment.home().resolve("Library/Application Support/Virtloom"),
                        environment.home().resolve("Library/Logs/Virtloom"),
                        environment.home().resolve("Library/Caches/Virtloom"));
            case WINDOWS ->
                new AppFolders(
                        environment.folder("APPDATA", "AppData/Roaming").resolve("Virtloom"),
                        environment.folder("LOCALAPPDATA", "AppData/Local").resolve("Virtloom"),
                        environment.folder("LOCALAPPDATA", "AppData/Local").resolve("Virtloom/Cache"));
        };
    }

    public Path settingsFile() {
        return config.resolve("settings.json");
    }

    public Path activity() {
        return state.resolve("activity");
    }
}
