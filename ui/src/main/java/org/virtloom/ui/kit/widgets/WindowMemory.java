package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javafx.geometry.Dimension2D;
import javafx.scene.Scene;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.virtloom.ui.settings.SettingsStore;

/** Remembers a window's size, and whether it was maximised. The window manager chooses its position. */
final class WindowMemory {
    private static final Pattern SIZE = Pattern.compile("(\\d{3,5})x(\\d{3,5})");
    private static final int SMALLEST = 300;

    private WindowMemory() {}

    /** Returns the size of the content when a window of this name was last closed. */
    static Optional<Dimension2D> keep(Stage stage, String name, SettingsStore settings) {
        String size = name + ".size";
        String maximised = name + ".maximised";
        stage.setMaximized(
                settings.remembered(maximised).map(Boolean::parseBoolean).orElse(false));
        stage.addEventHandler(WindowEvent.WINDOW_HIDING, event -> {
            Scene scene = stage.getScene();
            if (stage.isMaximized() || settings.remembered(maximised).isPresent()) {
                settings.remember(maximised, Boolean.toString(stage.isMaximized()));
            }
            boolean resized = scene.getWidth() != scene.getRoot().prefWidth(-1)
                    || scene.getHeight() != scene.getRoot().prefHeight(-1);
            if (resized && !stage.isMaximized() && !stage.isFullScreen()) {
                settings.remember(size, Math.round(scene.getWidth()) + "x" + Math.round(scene.getHeight()));
            }
        });
        return settings.remembered(size)
                .map(SIZE::matcher)
                .filter(Matcher::matches)
                .map(found -> new Dimension2D(
                        Math.max(SMALLEST, Integer.parseInt(found.group(1))),
                        Math.max(SMALLEST, Integer.parseInt(found.group(2)))));
    }
}
