package org.virtloom.ui.machine.console;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import javafx.application.Platform;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.KeyLayout;
import org.virtloom.model.console.LockKey;
import org.virtloom.model.console.NamedKey;
import org.virtloom.ui.platform.XKeyboard;

/** Turns JavaFX's key events into keys of the guest's keyboard. */
final class KeyEvents {
    private KeyEvents() {}

    /** If the desktop does not report a key's scancode, it is looked up by the key's character in {@code layout}. */
    static Key keyOf(KeyEvent event, KeyLayout layout) {
        int place = XKeyboard.DESKTOP.map(XKeyboard::takePlace).orElse(0);
        Optional<Key> named = NamedKey.named(event.getCode().name()).map(NamedKey::key);
        int character = characterOf(event);
        Key guess = named.orElseGet(() -> character == 0
                ? new Key(0, 0)
                : new Key(layout.placeOf(Character.toLowerCase(character)), symbolOf(character, event)));
        return place == 0 ? guess : new Key(place, guess.symbol());
    }

    /** The character that the key types, or else the one printed on it; 0 if neither is known. */
    static int characterOf(KeyEvent event) {
        String text = event.getText();
        if (!text.isEmpty() && !Character.isISOControl(text.codePointAt(0))) {
            return text.codePointAt(0);
        }
        KeyCode code = event.getCode();
        return switch (code) {
            case QUOTE -> '\'';
            case BACK_QUOTE -> '`';
            default -> code.getCode() >= ',' && code.getCode() <= ']' ? Character.toLowerCase(code.getCode()) : 0;
        };
    }

    // QEMU sets the guest's Caps Lock by a letter's case, which not every desktop reports.
    private static int symbolOf(int character, KeyEvent event) {
        boolean upper =
                event.isShiftDown() != Platform.isKeyLocked(KeyCode.CAPS).orElse(false);
        return Key.symbolOf(
                character >= 0x80
                        ? character
                        : upper ? Character.toUpperCase(character) : Character.toLowerCase(character));
    }

    /** The states of the lock keys, as far as the desktop tells them. */
    static Map<LockKey, Boolean> locks() {
        Map<LockKey, Boolean> states = new EnumMap<>(LockKey.class);
        for (LockKey key : LockKey.values()) {
            Platform.isKeyLocked(KeyCode.valueOf(key.name())).ifPresent(on -> states.put(key, on));
        }
        return states;
    }
}
