package org.virtloom.ui.kit.widgets;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import javafx.stage.FileChooser;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import org.virtloom.ui.settings.SettingsStore;

/** Opens each file chooser in the folder where the last file was chosen. */
public final class RememberedFolder {
    private static final String KEY = "folder";

    private RememberedFolder() {}

    /** {@code show} runs the chooser, and gives null when it was cancelled. */
    public static Optional<Path> choose(Window owner, FileChooser chooser, Function<Window, @Nullable File> show) {
        SettingsStore settings = Themes.settingsOf(owner.getScene());
        settings.remembered(KEY).map(File::new).filter(File::isDirectory).ifPresent(chooser::setInitialDirectory);
        Optional<File> chosen = Optional.ofNullable(show.apply(owner));
        chosen.map(File::getParent).ifPresent(folder -> settings.remember(KEY, folder));
        return chosen.map(File::toPath);
    }
}
