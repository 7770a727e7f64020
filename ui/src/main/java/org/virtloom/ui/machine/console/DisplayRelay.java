package org.virtloom.ui.machine.console;

import java.util.Optional;
import org.virtloom.connection.console.display.Display;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;

/** Forwards each kind of display event to its own receiver. */
record DisplayRelay(
        Latest<Framebuffer> frames,
        Latest<Optional<CursorShape>> cursors,
        Latest<CursorPlace> places,
        Latest<Boolean> pointerKinds,
        Latest<Integer> monitorCounts,
        Latest<String> copies,
        Latest<Boolean> refusals)
        implements Display.Listener {
    @Override
    public void painted(Framebuffer frame) {
        frames.accept(frame);
    }

    @Override
    public void cursorChanged(CursorShape shape) {
        cursors.accept(Optional.of(shape));
    }

    @Override
    public void cursorDropped() {
        cursors.accept(Optional.empty());
    }

    @Override
    public void cursorMoved(CursorPlace place) {
        places.accept(place);
    }

    @Override
    public void pointerIsRelative(boolean relative) {
        pointerKinds.accept(relative);
    }

    @Override
    public void monitorsChanged(int count) {
        monitorCounts.accept(count);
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
