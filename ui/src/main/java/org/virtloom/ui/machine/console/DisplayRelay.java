package org.virtloom.ui.machine.console;

import org.virtloom.connection.console.display.Display;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;

/** Passes on what a display tells, each kind to its own taker. */
record DisplayRelay(
        Latest<Framebuffer> frames,
        Latest<CursorShape> cursors,
        Latest<Boolean> pointerKinds,
        Latest<String> copies,
        Latest<Boolean> refusals)
        implements Display.Listener {
    @Override
    public void painted(Framebuffer frame) {
        frames.accept(frame);
    }

    @Override
    public void cursorChanged(CursorShape shape) {
        cursors.accept(shape);
    }

    @Override
    public void pointerIsRelative(boolean relative) {
        pointerKinds.accept(relative);
    }

    @Override
    public void clipboardChanged(String text) {
        copies.accept(text);
    }

    @Override
    public void resizeRefused() {
        refusals.accept(true);
    }
}
