package org.virtloom.ui.kit.widgets;

import static java.util.Objects.requireNonNull;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import java.util.List;
import java.util.stream.Stream;
import javafx.application.Application;
import javafx.application.ConditionalFeature;
import javafx.application.Platform;
import javafx.geometry.Dimension2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.scene.layout.Region;
import javafx.stage.Screen;
import javafx.stage.Stage;
import org.virtloom.ui.settings.SettingsStore;

/** The look of all windows. */
public final class Themes {

    private static final int TITLE_BAR_HEIGHT = 30;

    private Themes() {}

    public static void apply(boolean dark) {
        Application.setUserAgentStylesheet((dark ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet());
    }

    public static void style(Scene scene) {
        scene.getStylesheets().setAll(stylesheets());
    }

    /** The stylesheet of one feature. */
    public static String stylesheet(String name) {
        return requireNonNull(Themes.class.getResource("/org/virtloom/assets/styles/" + name + ".css"))
                .toExternalForm();
    }

    /** The store in which widgets save their state, for a window that was set up with {@link #setUpWindow}. */
    static SettingsStore settingsOf(Scene scene) {
        return (SettingsStore) requireNonNull(scene.getProperties().get(SettingsStore.class));
    }

    static List<String> stylesheets() {
        return (Platform.isSupported(ConditionalFeature.TRANSPARENT_WINDOW)
                        ? Stream.of("virtloom")
                        : Stream.of("virtloom", "opaque"))
                .map(Themes::stylesheet)
                .toList();
    }

    /**
     * Sets a window's content, and restores the size that was saved under this name, limited to the size of the screen.
     */
    public static void setUpWindow(
            Stage stage, Region content, String name, SettingsStore settings, double width, double height) {
        Dimension2D wanted = WindowMemory.keep(stage, name, settings).orElse(new Dimension2D(width, height));
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        content.setPrefSize(
                Math.min(wanted.getWidth(), screen.getWidth()),
                Math.min(wanted.getHeight(), screen.getHeight() - TITLE_BAR_HEIGHT));
        content.setMinSize(0, 0);
        Scene scene = new Scene(new Sheets(stage, content), content.getPrefWidth(), content.getPrefHeight());
        WindowSize.keep(stage);
        UsualKeys.install(scene.getRoot());
        DoubleClicks.install(scene);
        scene.getProperties().put(SettingsStore.class, settings);
        style(scene);
        stage.setScene(scene);
        stage.getIcons().setAll(List.of(Icons.logo()));
    }
}
