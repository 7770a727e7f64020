package org.virtloom.connection.console.spice.screen;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.spice.share.Sharing;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;

/** One window's view of a {@link SpiceConsole}: the monitor that it shows, and access to the keyboard and mouse. */
public final class SpiceDisplay implements Display {
    final MonitorView view;
    private final SpiceConsole console;
    private final CompletableFuture<Done> ended = new CompletableFuture<>();

    SpiceDisplay(SpiceConsole console, Listener listener) {
        this.console = console;
        view = new MonitorView(listener);
    }

    @Override
    public CompletableFuture<Done> opened() {
        return console.opened();
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }

    @Override
    public void showMonitor(int number) {
        console.monitors.choose(view, number);
    }

    @Override
    public void key(Key key, boolean down) {
        console.inputs.key(key, down);
    }

    @Override
    public void lock(LockKey key, boolean on) {
        console.inputs.lock(key, on);
    }
    /** The agent expects a position relative to a monitor. A tablet expects one relative to the card's whole screen. */
    @Override
    public void pointAt(int buttons, int x, int y) {
        view.shown().ifPresent(monitor -> {
            Area origin = console.hasAgent() ? monitor.screen().bounds() : monitor.area();
            console.inputs.pointAt(buttons, origin.x() + x, origin.y() + y, monitor.card() + monitor.head());
        });
    }

    @Override
    public void moveBy(int buttons, int right, int down) {
        console.inputs.moveBy(buttons, right, down);
    }

    @Override
    public void resize(int width, int height) {
        console.sharing.agent().arrange(console.monitors.resized(view, width, height));
    }

    @Override
    public void offerClipboard(String text) {
        console.sharing.agent().offer(text);
    }

    /** Shared by all windows that show this machine. */
    public Sharing sharing() {
        return console.sharing;
    }

    @Override
    public void close() {
        ended.complete(Done.DONE);
        console.leave(this);
    }
}
