package org.virtloom.ui.machine.console;

import java.util.Optional;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Cursor;
import javafx.scene.ImageCursor;
import javafx.scene.Node;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.Region;
import javafx.scene.robot.Robot;
import org.virtloom.model.console.CursorShape;

/**
 * Passes the mouse to a guest. A tablet gets absolute positions. A relative mouse gets movements after a click has
 * captured it. The local pointer is then hidden, and moved back to the middle before it can leave the screen.
 */
final class GuestMouse {
    private static final int WHEEL_UP = 8;
    private static final int WHEEL_DOWN = 16;
    private static final int WHEEL_LEFT = 32;
    private static final int WHEEL_RIGHT = 64;
    private static final int MOST_NOTCHES = 10;

    private final ScreenSurface surface;
    private final Region picture;
    private final ScreenViewModel model;
    private int buttons;
    private int x;
    private int y;
    private boolean captured;
    private boolean returning;
    private Point2D last = Point2D.ZERO;
    private Point2D notches = Point2D.ZERO;

    private GuestMouse(ScreenSurface surface, Region picture, ScreenViewModel model) {
        this.surface = surface;
        this.picture = picture;
        this.model = model;
    }

    static void install(ScreenSurface surface, Region picture, ScreenViewModel model) {
        GuestMouse mouse = new GuestMouse(surface, picture, model);
        surface.addEventHandler(MouseEvent.ANY, mouse::handle);
        surface.addEventHandler(ScrollEvent.SCROLL, mouse::scroll);
        surface.focusedProperty().subscribe((before, focused) -> mouse.letGo());
        model.relative().subscribe((before, relative) -> mouse.letGo());
        model.cursor().subscribe((before, shape) -> mouse.showCursor());
    }

    private void handle(MouseEvent event) {
        if (!model.hasMouse() || event.getEventType() == MouseEvent.MOUSE_CLICKED) {
            return;
        }
        int pressed = (event.isPrimaryButtonDown() ? 1 : 0)
                | (event.isMiddleButtonDown() ? 2 : 0)
                | (event.isSecondaryButtonDown() ? 4 : 0);
        Point2D place = new Point2D(event.getScreenX(), event.getScreenY());
        if (!model.relative().getValue()) {
            buttons = pressed;
            point(picture.sceneToLocal(event.getSceneX(), event.getSceneY()));
        } else if (captured) {
            buttons = pressed;
            move(place);
        } else if (event.getEventType() == MouseEvent.MOUSE_RELEASED && surface.isFocused()) {
            // Do not send the capturing click to the guest, whose pointer is somewhere else.
            captured = true;
            last = place;
            showCursor();
        }
    }

    private void point(Point2D inPicture) {
        model.screen().ifPresent(frame -> {
            x = Math.max(0, Math.min(frame.width() - 1, (int) (inPicture.getX() * frame.width() / picture.getWidth())));
            y = Math.max(
                    0, Math.min(frame.height() - 1, (int) (inPicture.getY() * frame.height() / picture.getHeight())));
            model.pointAt(buttons, x, y);
        });
    }

    private void move(Point2D place) {
        Node viewport = surface.viewport();
        Bounds visible = viewport.localToScreen(viewport.getLayoutBounds());
        Point2D middle = new Point2D(Math.rint(visible.getCenterX()), Math.rint(visible.getCenterY()));
        boolean central = place.distance(middle) < Math.min(visible.getWidth(), visible.getHeight()) / 4;
        // Events from before the pointer was moved back may still arrive. The first event near the middle is that move
        // itself.
        Point2D step = place.subtract(returning && central ? middle : last);
        returning &= !central;
        int right = (int) step.getX();
        int down = (int) step.getY();
        last = place.subtract(step.getX() - right, step.getY() - down);
        model.moveBy(buttons, right, down);
        if (!central && !returning) {
            returning = true;
            new Robot().mouseMove(middle);
        }
    }

    private void scroll(ScrollEvent event) {
        if (!model.hasMouse() || (model.relative().getValue() && !captured)) {
            return;
        }
        event.consume();
        notches = notches.add(
                event.getDeltaX() / Math.max(1, event.getMultiplierX()),
                event.getDeltaY() / Math.max(1, event.getMultiplierY()));
        int across = (int) notches.getX();
        int up = (int) notches.getY();
        notches = notches.subtract(across, up);
        turn(up > 0 ? WHEEL_UP : WHEEL_DOWN, Math.abs(up));
        turn(across > 0 ? WHEEL_LEFT : WHEEL_RIGHT, Math.abs(across));
    }

    private void turn(int wheel, int count) {
        for (int left = Math.min(count, MOST_NOTCHES); left > 0; left--) {
            sendButtons(buttons | wheel);
            sendButtons(buttons);
        }
    }

    private void sendButtons(int pressed) {
        if (model.relative().getValue()) {
            model.moveBy(pressed, 0, 0);
        } else {
            model.pointAt(pressed, x, y);
        }
    }

    private void letGo() {
        if (buttons != 0) {
            buttons = 0;
            sendButtons(0);
        }
        captured = false;
        returning = false;
        showCursor();
    }

    private void showCursor() {
        Optional<CursorShape> shape = model.cursor()
                .getValue()
                .filter(unused -> model.hasMouse() && !model.relative().getValue());
        surface.setCursor(
                captured ? Cursor.NONE : shape.map(GuestMouse::cursorOf).orElse(Cursor.DEFAULT));
    }

    private static Cursor cursorOf(CursorShape shape) {
        return shape.picture().pixels().length == 0
                ? Cursor.NONE
                : new ImageCursor(ThumbnailCard.imageOf(shape.picture()), shape.hotX(), shape.hotY());
    }
}
