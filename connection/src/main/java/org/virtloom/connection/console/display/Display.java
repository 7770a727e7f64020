package org.virtloom.connection.console.display;

import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;

/** A guest's screen, keyboard and mouse, whatever protocol carries them. */
public interface Display extends ConsoleSession {
    /** Called on the display's own thread, at a rate that the guest controls. */
    interface Listener {
        /** The screen has new pixels. After a resize, {@code screen} is a new framebuffer. */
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

    /** Selects the monitor to show and to send mouse input to, counting from 0, if the protocol supports several. */
    default void showMonitor(int number) {}

    /** Allows fewer colours while the connection is too slow, if the protocol supports that. */
    default void allowFewerColours(boolean allowed) {}

    void key(Key key, boolean down);
    /** Sets the state of a lock key in the guest, for protocols that do not synchronize it themselves. */
    default void lock(LockKey key, boolean on) {}

    /** {@code buttons} has a bit each for left, middle, right, and the wheel up, down, left and right. */
    void pointAt(int buttons, int x, int y);

    void moveBy(int buttons, int right, int down);

    /** Asks the guest to change its resolution. */
    void resize(int width, int height);

    /** Lets the guest paste a text, if it shares a clipboard. */
    void offerClipboard(String text);
}
