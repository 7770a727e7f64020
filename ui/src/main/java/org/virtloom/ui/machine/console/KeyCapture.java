package org.virtloom.ui.machine.console;

import java.util.function.Consumer;
import javafx.event.EventDispatcher;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/**
 * Gives a focused console every key, ahead of the window's accelerators, mnemonics and focus traversal. Pressing and
 * releasing Ctrl+Alt, with no other key, hands the keyboard back.
 */
final class KeyCapture {
    private final Consumer<KeyEvent> handler;
    private final Runnable onRelease;
    private Runnable undo = () -> {};
    private boolean armed;

    private KeyCapture(Consumer<KeyEvent> handler, Runnable onRelease) {
        this.handler = handler;
        this.onRelease = onRelease;
    }

    static void install(Node console, Consumer<KeyEvent> handler, Runnable onRelease) {
        KeyCapture capture = new KeyCapture(handler, onRelease);
        Runnable follow = () -> capture.capture(console.isFocused() ? console : null);
        console.focusedProperty().subscribe((before, after) -> follow.run());
        console.sceneProperty().subscribe((before, after) -> follow.run());
    }

    private void capture(@Nullable Node console) {
        undo.run();
        undo = () -> {};
        armed = false;
        Scene scene = console == null ? null : console.getScene();
        if (scene != null) {
            EventDispatcher usual = scene.getEventDispatcher();
            scene.setEventDispatcher((event, tail) -> {
                if (event instanceof KeyEvent key) {
                    handle(key);
                    key.consume();
                    return null;
                }
                return usual.dispatchEvent(event, tail);
            });
            undo = () -> scene.setEventDispatcher(usual);
        }
    }

    private void handle(KeyEvent event) {
        handler.accept(event);
        boolean ofChord = event.getCode() == KeyCode.CONTROL || event.getCode() == KeyCode.ALT;
        if (event.getEventType() == KeyEvent.KEY_PRESSED) {
            armed = ofChord && event.isControlDown() && event.isAltDown();
        } else if (event.getEventType() == KeyEvent.KEY_RELEASED && armed && ofChord) {
            armed = false;
            onRelease.run();
        }
    }
}
