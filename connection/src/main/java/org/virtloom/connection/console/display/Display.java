package org.virtloom.connection.console.display;

import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;

/** A guest's screen, keyboard and mouse, whatever protocol carries them. */
public interface Display extends ConsoleSession {
    /** Told on the display's own thread, as often as the guest likes. */
    interface Listener {
        /** The screen has new pixels. After a change of size it is another framebuffer. */
        void painted(Framebuffer screen);

        default void cursorChanged(CursorShape shape) {}
        /** The guest no longer gives the pointer a shape. */
        default void cursorDropped() {}
        /** Where to draw the pointer while the mouse is relative, for guests that do not draw it themselves. */
        default void cursorMoved(CursorPlace place) {}

        default void monitorsChanged(int count) {}

        /** Whether the guest's mouse wants movements rather than positions. */
        default void pointerIsRelative(boolean relative) {}

        default void clipboardChanged(String text) {}

        default void resizeRefused() {}
    }

    /** Chooses the monitor that is painted and pointed at, counting from 0, where a protocol has several. */
    default void showMonitor(int number) {}

    /** Lets the picture be coarser while a slow link cannot keep up with it, where a protocol can do that. */
    default void allowFewerColours(boolean allowed) {}

    void key(Key key, boolean down);
    /** Puts a lock key of the guest in a state, where a protocol does not see to that itself. */
    default void lock(LockKey key, boolean on) {}

    /** {@code buttons} has a bit each for left, middle, right, and the wheel up, down, left and right. */
    void pointAt(int buttons, int x, int y);

    void moveBy(int buttons, int right, int down);

    /** Asks the guest to change its resolution. */
    void resize(int width, int height);

    /** Lets the guest paste a text, if it shares a clipboard. */
    void offerClipboard(String text);
}
