package org.virtloom.ui.machine.console;

import static java.util.Objects.requireNonNullElse;

import javafx.geometry.Point2D;
import javafx.scene.input.InputMethodRequests;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.virtloom.model.console.NamedKey;

/** Turns keys, and the text that dead keys and input methods compose, into what a terminal sends. */
final class TerminalKeyboard implements InputMethodRequests {
    private final TerminalSurface surface;
    // A key that was handled in its pressed event also causes a typed event.
    private boolean dealtWith;

    private TerminalKeyboard(TerminalSurface surface) {
        this.surface = surface;
    }

    static void install(TerminalSurface surface, ConsoleSettings settings, Runnable onRelease) {
        TerminalKeyboard keyboard = new TerminalKeyboard(surface);
        KeyCapture.install(surface, keyboard::handle, settings, onRelease);
        surface.setInputMethodRequests(keyboard);
        surface.setOnInputMethodTextChanged(event -> surface.send(event.getCommitted()));
    }

    @Override
    public Point2D getTextLocation(int offset) {
        return requireNonNullElse(surface.localToScreen(0, surface.getHeight()), Point2D.ZERO);
    }

    @Override
    public int getLocationOffset(int x, int y) {
        return 0;
    }

    @Override
    public void cancelLatestCommittedText() {}

    @Override
    public String getSelectedText() {
        return "";
    }

    private void handle(KeyEvent event) {
        if (event.getEventType() == KeyEvent.KEY_PRESSED) {
            dealtWith = shortcut(event) || special(event);
        } else if (event.getEventType() == KeyEvent.KEY_TYPED && !dealtWith && !event.isMetaDown()) {
            // Windows reports AltGr as Ctrl+Alt, and on a Mac the Option key composes characters.
            boolean meta = event.isAltDown()
                    && !event.isControlDown()
                    && event.getCharacter().matches("\\p{ASCII}");
            surface.send((meta ? "\033" : "") + event.getCharacter().replace("\0", ""));
        }
    }

    private boolean shortcut(KeyEvent event) {
        boolean command = event.isMetaDown() || (event.isControlDown() && event.isShiftDown());
        KeyCode code = event.getCode();
        if (command && code == KeyCode.C) {
            surface.copy().run();
        } else if ((command && code == KeyCode.V) || (event.isShiftDown() && code == KeyCode.INSERT)) {
            surface.paste().run();
        } else if (event.isShiftDown() && (code == KeyCode.PAGE_UP || code == KeyCode.PAGE_DOWN)) {
            surface.scrollPages(code == KeyCode.PAGE_UP ? -1 : 1);
        } else {
            return false;
        }
        return true;
    }

    private boolean special(KeyEvent event) {
        String sequence = NamedKey.named(event.getCode().name())
                .map(key ->
                        surface.terminal().pressing(key, event.isShiftDown(), event.isAltDown(), event.isControlDown()))
                .orElse("");
        int character = event.getCode() == KeyCode.SPACE ? '@' : Character.toUpperCase(KeyEvents.characterOf(event));
        if (sequence.isEmpty() && event.isControlDown() && !event.isAltDown() && character >= '@' && character <= '_') {
            sequence = Character.toString(character - '@');
        }
        surface.send(sequence);
        return !sequence.isEmpty();
    }
}
