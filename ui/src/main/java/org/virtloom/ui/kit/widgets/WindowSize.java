package org.virtloom.ui.kit.widgets;

import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.scene.Scene;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;

/**
 * Makes a window open at the intended size. Under some X11 window managers, just after the window is shown, JavaFX 21
 * mistakes GTK's placeholder size of 200 by 200 for a resize by the user.
 */
final class WindowSize {
    private static final int PLACEHOLDER = 200;
    private static final int CHECKS = 20;
    private static final javafx.util.Duration PAUSE = javafx.util.Duration.millis(75);
    private static final double LEAST_SHARE = 0.7;
    // Even a window that opens large can be shrunk to the size of a guest's text screen.
    private static final int SMALL_WIDTH = 720;
    private static final int SMALL_HEIGHT = 440;

    private WindowSize() {}

    static void keep(Stage stage) {
        stage.addEventHandler(WindowEvent.WINDOW_SHOWN, event -> {
            Scene scene = stage.getScene();
            double width = scene.getWidth();
            double height = scene.getHeight();
            Timeline watch = new Timeline(new KeyFrame(PAUSE, tick -> {
                if (scene.getWidth() <= PLACEHOLDER && width > PLACEHOLDER) {
                    stage.sizeToScene();
                }
            }));
            watch.setCycleCount(CHECKS);
            // Set the minimum size only now. Earlier, it would hide that the window has shrunk to the placeholder size.
            watch.setOnFinished(finished -> {
                if (stage.isResizable()) {
                    stage.setMinWidth(Math.min(width * LEAST_SHARE, SMALL_WIDTH));
                    stage.setMinHeight(Math.min(height * LEAST_SHARE, SMALL_HEIGHT));
                }
            });
            watch.play();
        });
    }
}
