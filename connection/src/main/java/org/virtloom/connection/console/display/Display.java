package org.virtloom.connection.console.display;

import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Key;

/** A guest's screen, keyboard and mouse, whatever protocol carries them. */
public interface Display extends ConsoleSession {
    /** Told on the display's own thread, as often as the guest likes. */
    interface Listener {
        /** The screen has new pixels. After a change of size it is another framebuffer. */
        void painted(Framebuffer screen);

        default void cursorChanged(CursorShape shape) {}

        /** Whether the guest's mouse wants movements rather than positions. */
        default void pointerIsRelative(boolean relative) {}

        default void clipboardChanged(String text) {}

        default void resizeRefused() {}
    }

    void key(Key key, boolean down);

    /** {@code buttons} has a bit each for left, middle, right, and the wheel up, down, left and right. */
    void pointAt(int buttons, int x, int y);

    void moveBy(int buttons, int right, int down);

    /** Asks the guest to change its resolution. */
    void resize(int width, int height);

    /** Lets the guest paste a text, if it shares a clipboard. */
    void offerClipboard(String text);
}
