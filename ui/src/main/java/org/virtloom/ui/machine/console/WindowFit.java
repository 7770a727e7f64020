package org.virtloom.ui.machine.console;

import java.util.Optional;
import java.util.stream.Stream;
import javafx.animation.Animation;
import javafx.animation.PauseTransition;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Dimension2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.layout.Region;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.virtloom.ui.settings.SettingsStore;

/**
 * Resizes a machine's own window so that the guest's screen is not scaled, as far as the monitor allows. It stops once
 * the user has resized the window, and that is remembered.
 */
public final class WindowFit {
    private static final int LEAST_WIDTH = 720;
    private static final int LEAST_HEIGHT = 440;
    private static final int SLACK = 2;
    // At a new width, the window's bars may gain or lose a row. A second pass corrects that.
    private static final int PASSES = 2;
    private static final javafx.util.Duration SETTLING = javafx.util.Duration.millis(400);

    private final Stage stage;
    private final SettingsStore settings;
    private final String key;
    private final BooleanProperty on = new SimpleBooleanProperty();
    private final PauseTransition settling = new PauseTransition(SETTLING);
    private Runnable fit = () -> {};
    private Optional<Dimension2D> settled = Optional.empty();
    private boolean asked;
    private int passesLeft;

    /** {@code name} is the one under which the window's size is remembered. */
    public WindowFit(Stage stage, String name, SettingsStore settings) {
        this.stage = stage;
        this.settings = settings;
        key = name + ".fitsGuest";
        on.set(settings.remembered(key).map(Boolean::parseBoolean).orElse(true));
        settling.setOnFinished(event -> settle());
        Stream.of(stage.widthProperty(), stage.heightProperty())
                .forEach(side -> side.subscribe((before, after) -> settling.playFromStart()));
        stage.maximizedProperty().subscribe((before, after) -> {
            asked = true;
            passesLeft = PASSES;
            settling.playFromStart();
        });
        stage.addEventHandler(WindowEvent.WINDOW_HIDING, event -> settling.stop());
    }

    ObservableValue<Boolean> isOn() {
        return on;
    }

    void setOn(boolean fits) {
        on.set(fits);
        settings.remember(key, Boolean.toString(fits));
        if (fits) {
            stage.setMaximized(false);
            request();
        }
    }

    /**
     * {@code room} is the area for the screen. If the guest resizes to fit the window, the window must not also resize.
     */
    void follow(ObservableValue<Optional<Dimension2D>> wanted, Region room, ObservableValue<Boolean> guestFollows) {
        fit = () -> wanted.getValue()
                .filter(size -> room.getScene() != null && room.getScene().equals(stage.getScene()))
                .ifPresent(size -> resize(size, room));
        wanted.subscribe((before, after) -> request());
        // A banner reduces the space for the screen.
        room.heightProperty().subscribe((before, after) -> {
            if (!asked) {
                request();
            }
        });
        guestFollows.subscribe(follows -> {
            if (follows) {
                setOn(false);
            }
        });
    }

    private void request() {
        passesLeft = PASSES;
        // While a window is being opened or dragged, wait until its size is stable.
        if (settling.getStatus() != Animation.Status.RUNNING) {
            settling.playFrom(SETTLING.multiply(0.9));
        }
    }

    // No event says who resized a window. Assume that it was the user if the final size is not one that we requested.
    private void settle() {
        if (stage.isMaximized() || stage.isIconified() || stage.isFullScreen() || !stage.isShowing()) {
            return;
        }
        Dimension2D now =
                new Dimension2D(stage.getScene().getWidth(), stage.getScene().getHeight());
        if (!asked && on.get() && settled.filter(before -> !isNear(before, now)).isPresent()) {
            setOn(false);
        }
        settled = Optional.of(now);
        asked = false;
        if (passesLeft > 0 && on.get()) {
            fit.run();
        }
        passesLeft = asked ? passesLeft - 1 : 0;
    }

    private void resize(Dimension2D guest, Region room) {
        Rectangle2D screen = Screen.getScreensForRectangle(
                        stage.getX() + stage.getWidth() / 2, stage.getY() + stage.getHeight() / 2, 1, 1)
                .stream()
                .findFirst()
                .orElseGet(Screen::getPrimary)
                .getVisualBounds();
        stage.getScene().getRoot().applyCss();
        stage.getScene().getRoot().layout();
        // Before the screen is laid out, the whole window would be counted as bars. This runs again after the layout.
        if (room.getWidth() < stage.getScene().getWidth() / 2 || room.getHeight() <= 0) {
            return;
        }
        double sides = stage.getWidth() - room.getWidth();
        double bars = stage.getHeight() - room.getHeight();
        double scale = Math.min(
                1,
                Math.min(
                        (screen.getWidth() - sides) / guest.getWidth(),
                        (screen.getHeight() - bars) / guest.getHeight()));
        double width = Math.max(LEAST_WIDTH + sides, Math.ceil(guest.getWidth() * scale + sides));
        double height = Math.max(LEAST_HEIGHT, Math.ceil(guest.getHeight() * scale + bars));
        if (Math.abs(width - stage.getWidth()) < 1 && Math.abs(height - stage.getHeight()) < 1) {
            return;
        }
        asked = true;
        // On Linux, JavaFX 21 passes on a size of 0 for a side that has not changed, which GTK refuses.
        stage.setWidth(width + 1);
        stage.setHeight(height + 1);
        stage.setWidth(width);
        stage.setHeight(height);
        stage.setX(Math.max(screen.getMinX(), Math.min(stage.getX(), screen.getMaxX() - width)));
        stage.setY(Math.max(screen.getMinY(), Math.min(stage.getY(), screen.getMaxY() - height)));
        settling.playFromStart();
    }

    private static boolean isNear(Dimension2D one, Dimension2D other) {
        return Math.abs(one.getWidth() - other.getWidth()) <= SLACK
                && Math.abs(one.getHeight() - other.getHeight()) <= SLACK;
    }
}
