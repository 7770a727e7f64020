package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.TextArea;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.stage.Window;
import org.fxmisc.richtext.CodeArea;

/**
 * Sends a double click to the node of the first click. The first click may have put something else under the pointer,
 * such as the next page's button, and the second click must not press that.
 */
public final class DoubleClicks {

    /** What a node does with the second click. Empty lets it through. */
    private record Claim(Function<Node, Optional<Runnable>> action) {}

    private Optional<Runnable> second = Optional.empty();
    private boolean dropping;
    private boolean enterHeld;

    private DoubleClicks() {}

    static void install(Scene scene) {
        DoubleClicks clicks = new DoubleClicks();
        scene.addEventFilter(MouseEvent.MOUSE_PRESSED, clicks::pressed);
        scene.addEventFilter(MouseEvent.MOUSE_RELEASED, clicks::dropRest);
        scene.addEventFilter(MouseEvent.MOUSE_CLICKED, clicks::dropRest);
        scene.addEventFilter(KeyEvent.ANY, clicks::keyed);
        // If Enter opens another window, that window gets the key release.
        scene.windowProperty().flatMap(Window::focusedProperty).subscribe((before, after) -> clicks.enterHeld = false);
    }

    /** {@code action} gets the node that the first click hit. What it returns is run on the second click. */
    public static void onDoubleClick(Node node, Function<Node, Optional<Runnable>> action) {
        node.getProperties().put(DoubleClicks.class, new Claim(action));
    }

    private void pressed(MouseEvent event) {
        enterHeld = false;
        if (event.getClickCount() <= 1 || event.getButton() != MouseButton.PRIMARY) {
            second = event.getTarget() instanceof Node node ? claimOf(node) : Optional.empty();
            dropping = false;
            return;
        }
        dropping = second.isPresent();
        dropRest(event);
        if (event.getClickCount() == 2) {
            second.ifPresent(Platform::runLater);
        }
    }

    private void dropRest(MouseEvent event) {
        if (dropping) {
            event.consume();
        }
    }

    // Holding Enter repeats the key, which would also skip through the pages of a wizard.
    private void keyed(KeyEvent event) {
        if (event.getCode() == KeyCode.ENTER) {
            boolean pressed = event.getEventType() == KeyEvent.KEY_PRESSED;
            if (pressed
                    && enterHeld
                    && !(event.getTarget() instanceof TextArea || event.getTarget() instanceof CodeArea)) {
                event.consume();
            }
            enterHeld = pressed;
        }
    }

    private static Optional<Runnable> claimOf(Node target) {
        for (Node node = target; node != null; node = node.getParent()) {
            if (node.getProperties().get(DoubleClicks.class) instanceof Claim claim) {
                return claim.action().apply(target);
            }
            if (node instanceof Button) {
                return Optional.of(() -> {});
            }
        }
        return Optional.empty();
    }
}
