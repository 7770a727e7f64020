package org.virtloom.ui.machine.console;

import java.util.Set;
import java.util.function.Consumer;
import javafx.event.EventDispatcher;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/**
 * Gives a focused console every key, ahead of the window's accelerators, mnemonics and focus traversal. Pressing and
 * releasing the release keys, with no other key, hands the keyboard back.
 */
final class KeyCapture {
    private final Consumer<KeyEvent> handler;
    private final ConsoleSettings settings;
    private final Runnable onRelease;
    private Runnable undo = () -> {};
    private boolean armed;

    private KeyCapture(Consumer<KeyEvent> handler, ConsoleSettings settings, Runnable onRelease) {
        this.handler = handler;
        this.settings = settings;
        this.onRelease = onRelease;
    }

    static void install(Node console, Consumer<KeyEvent> handler, ConsoleSettings settings, Runnable onRelease) {
        KeyCapture capture = new KeyCapture(handler, settings, onRelease);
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
        Set<KeyCode> chord = chord();
        boolean ofChord = chord.contains(event.getCode());
        if (event.getEventType() == KeyEvent.KEY_PRESSED) {
            armed = ofChord
                    && event.isControlDown() == chord.contains(KeyCode.CONTROL)
                    && event.isAltDown() == chord.contains(KeyCode.ALT)
                    && event.isShiftDown() == chord.contains(KeyCode.SHIFT);
        } else if (event.getEventType() == KeyEvent.KEY_RELEASED && armed && ofChord) {
            armed = false;
            onRelease.run();
        }
    }

    private Set<KeyCode> chord() {
        return switch (settings.releaseKeys()) {
            case CTRL_ALT -> Set.of(KeyCode.CONTROL, KeyCode.ALT);
            case CTRL_SHIFT -> Set.of(KeyCode.CONTROL, KeyCode.SHIFT);
            case ALT_SHIFT -> Set.of(KeyCode.ALT, KeyCode.SHIFT);
            case CTRL_ALT_SHIFT -> Set.of(KeyCode.CONTROL, KeyCode.ALT, KeyCode.SHIFT);
        };
    }
}
