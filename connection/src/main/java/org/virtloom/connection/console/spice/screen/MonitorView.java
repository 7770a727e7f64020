package org.virtloom.connection.console.spice.screen;

import java.util.Optional;
import org.virtloom.connection.console.display.Display;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;

/** One window's copy of a monitor. {@link Monitors} changes it, under its lock. */
final class MonitorView {
    final Display.Listener listener;
    int wanted;
    private volatile Optional<Monitor> shown = Optional.empty();
    private Framebuffer frame = new Framebuffer(1, 1);

    MonitorView(Display.Listener listener) {
        this.listener = listener;
    }

    Optional<Monitor> shown() {
        return shown;
    }

    void show(Monitor monitor) {
        if (!shown.equals(Optional.of(monitor))) {
            shown = Optional.of(monitor);
            Area area = monitor.area();
            if (frame.width() != area.width() || frame.height() != area.height()) {
                frame = new Framebuffer(area.width(), area.height());
            }
            repaint(area);
        }
    }

    void repaint(Area changed) {
        Monitor monitor = shown.orElseThrow();
        Area seen = changed.intersection(monitor.area());
        if (!seen.isEmpty()) {
            monitor.screen().copyTo(frame, seen, monitor.area());
            listener.painted(frame);
        }
    }

    void showPointer(Optional<CursorShape> shape) {
        shape.ifPresentOrElse(listener::cursorChanged, listener::cursorDropped);
    }

    void movePointer(CursorPlace place) {
        Area area = shown.orElseThrow().area();
        listener.cursorMoved(new CursorPlace(place.x() - area.x(), place.y() - area.y()));
    }
}
